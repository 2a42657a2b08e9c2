import { readFile, realpath } from 'node:fs/promises';

/** Each option that can lose or hide a write, and what to mount with instead. */
const HARMFUL: [option: RegExp, remedy: string][] = [
  [/^soft(err)?$/, '"hard": a write that timed out may or may not have happened'],
  [/^nocto$/, '"cto": it hides what other hosts have written'],
];

/** What is wrong with an NFS mount of `path`, given the lines of /proc/mounts. */
export function mountFaults(mounts: string, path: string): string[] {
  const unescaped = (word: string): string =>
    word.replace(/\\([0-7]{3})/g, (_, code: string) => String.fromCharCode(parseInt(code, 8)));
  // The sort is stable, so of two mounts on one directory the later counts.
  const mount = mounts
    .split('\n')
    .map((line) => line.split(' '))
    .map(([, at = '', type = '', options = '']) => ({ at: unescaped(at), type, options }))
    .filter(({ at }) => at && `${path}/`.startsWith(at.replace(/\/?$/, '/')))
    .sort((a, b) => a.at.length - b.at.length)
    .at(-1);
  if (!mount || !/^nfs4?$/.test(mount.type)) return [];

  const options = mount.options.split(',');
  const faults = HARMFUL.flatMap(([harmful, remedy]) =>
    options.filter((name) => harmful.test(name)).map((name) => `Replace "${name}" by ${remedy}.`),
  );
  if (!options.some((name) => /^(lookupcache=(pos|none)|noac$|actimeo=0$|acdirmax=0$)/.test(name)))
    faults.push('Add "lookupcache=positive": a new file of another host may read as missing.');
  return faults;
}

/** None where the directory is missing, or the system lists no mounts. */
export async function findMountFaults(root: string): Promise<string[]> {
  return Promise.all([readFile('/proc/mounts', 'utf8'), realpath(root)]).then(
    ([mounts, path]) => mountFaults(mounts, path),
    () => [],
  );
}
