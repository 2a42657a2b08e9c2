export interface FileChange {
  kind: 'add' | 'change' | 'remove';
  name: string;
}

/** Both maps give each file's hash by its name. */
export function changesBetween(
  before: ReadonlyMap<string, string>,
  after: ReadonlyMap<string, string>,
): FileChange[] {
  return [...new Set([...before.keys(), ...after.keys()])].sort().flatMap((name) => {
    if (before.get(name) === after.get(name)) return [];
    return { kind: !before.has(name) ? 'add' : after.has(name) ? 'change' : 'remove', name };
  });
}
