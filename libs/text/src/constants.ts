/** Replaces each {{NAME}} that names a constant of an ICPC package, and leaves any other as it is. */
export function withConstants(text: string, constants?: Readonly<Record<string, string>>): string {
  if (!constants) return text;
  return text.replace(/\{\{([A-Za-z_][\w.]{0,200})\}\}/g, (whole, name: string) =>
    Object.hasOwn(constants, name) ? (constants[name] ?? whole) : whole,
  );
}
