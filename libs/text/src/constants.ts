import { Refusal } from '#libs/errors';

const MAX_ADDED = 2 ** 20;

/** Replaces each {{NAME}} that names a constant of an ICPC package, and leaves any other as it is. */
export function withConstants(text: string, constants?: Readonly<Record<string, string>>): string {
  if (!constants) return text;
  let added = 0;
  return text.replace(/\{\{([A-Za-z_][\w.]{0,200})\}\}/g, (whole, name: string) => {
    const value = Object.hasOwn(constants, name) ? constants[name] : undefined;
    if ((added += value?.length ?? 0) > MAX_ADDED)
      throw new Refusal('too-large', 'The constants of problem.yaml add over 1 MiB to a file.');
    return value ?? whole;
  });
}
