import { formatTime } from '#libs/names';
import { type ChangedFile, parseChanges, RAW_FORMAT } from './changes.js';
import { git } from './git.js';
import { exists, head } from './repository.js';

export interface Commit {
  id: string;
  /** ISO 8601. */
  time: string;
  author: string;
  subject: string;
  files: ChangedFile[];
}

export async function log(directory: string, skip: number, count: number): Promise<Commit[]> {
  const newest = (await exists(directory)) && (await head(directory));
  if (!newest) return [];
  const listing = await git(directory, [
    'rev-list',
    `--skip=${toCount(skip)}`,
    `--max-count=${toCount(count)}`,
    '--format=%H%x00%at%x00%an%x00%s',
    '--no-commit-header',
    newest,
    '--',
  ]);
  if (listing === '') return [];
  const rows = listing.split('\n').map((line) => line.split('\0'));
  const input = rows.map(([id = '']) => `${id}\n`).join('');
  const changes = parseChanges(
    await git(directory, ['diff-tree', ...RAW_FORMAT, '--stdin'], { input }),
  );
  return rows.map(([id = '', seconds, author = '', subject = '']) => ({
    id,
    time: formatTime(new Date(Number(seconds) * 1000)),
    author,
    subject,
    files: changes
      .filter(({ commit }) => commit === id)
      .map(({ name, change }) => ({ name, change })),
  }));
}

/** Git reads a 32-bit integer, and takes a negative one for "no limit". */
function toCount(value: number): number {
  return Math.min(Math.max(Math.trunc(value) || 0, 0), 2 ** 31 - 1);
}
