export interface ChangedFile {
  name: string;
  change: 'added' | 'changed' | 'deleted';
}

export interface RawChange extends ChangedFile {
  /** The commit that made it, where git was asked about several. */
  commit: string | null;
  /** The content before and after, where there is any. */
  blobs: string[];
}

/** The options of `git diff-tree` whose output `parseChanges` reads. */
export const RAW_FORMAT = ['--raw', '-z', '--no-renames', '--root'];

export function parseChanges(output: string): RawChange[] {
  const records = output.matchAll(/(?:(\w{40})\0)?:\d+ \d+ (\w+) (\w+) (\w)\0([^\0]+)\0/g);
  let commit: string | null = null;
  return Array.from(records, ([, heading, before = '', after = '', status, name = '']) => {
    commit = heading ?? commit;
    if (status === 'A') return { commit, name, change: 'added', blobs: [after] };
    if (status === 'D') return { commit, name, change: 'deleted', blobs: [before] };
    return { commit, name, change: 'changed', blobs: [before, after] };
  });
}
