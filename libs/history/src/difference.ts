import { Refusal } from '#libs/errors';
import { type ChangedFile, parseChanges, RAW_FORMAT } from './changes.js';
import { EMPTY_TREE } from './environment.js';
import { git } from './git.js';
import { type Hunks, parseHunks } from './hunks.js';
import { hasCommit } from './repository.js';
import { sizesOf } from './trees.js';

export interface FileDifference extends ChangedFile, Hunks {}

const MAX_FILE_BYTES = 1024 * 1024;
const MAX_FILE_LINES = 2000;
const MAX_LINES = 10_000;
const MAX_COMPARED_FILES = 100;
const TIME_LIMIT_MS = 10_000;

/** Lists every file that differs. Those beyond a limit are `cut`, down to no lines at all. */
export async function difference(
  directory: string,
  from: string | null,
  to: string,
): Promise<FileDifference[]> {
  for (const id of from === null ? [to] : [from, to]) {
    if (!(await hasCommit(directory, id))) {
      throw new Refusal('not-found', 'This history has no such commit.');
    }
  }
  const ends = [from ?? (await parentOf(directory, to)), to];
  const changes = parseChanges(await git(directory, ['diff-tree', ...RAW_FORMAT, ...ends, '--']));
  const tooLarge = await findTooLarge(
    directory,
    changes.flatMap(({ blobs }) => blobs),
  );
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  const files: FileDifference[] = [];
  let [linesLeft, filesLeft] = [MAX_LINES, MAX_COMPARED_FILES];
  for (const { name, change, blobs } of changes) {
    let lines: Hunks = { hunks: [], cut: true };
    if (blobs.some((blob) => tooLarge.has(blob))) {
      lines = { hunks: null, cut: false };
    } else if (linesLeft > 0 && filesLeft-- > 0) {
      try {
        const patch = await git(directory, ['diff-tree', '-p', ...ends, '--', name], { signal });
        lines = parseHunks(patch, Math.min(linesLeft, MAX_FILE_LINES));
        linesLeft -= lines.hunks?.flat().length ?? 0;
      } catch (error) {
        if (!signal.aborted) throw error;
      }
    }
    files.push({ name, change, ...lines });
  }
  return files;
}

async function parentOf(directory: string, commit: string): Promise<string> {
  return (await git(directory, ['rev-parse', `${commit}^@`])) || EMPTY_TREE;
}

/** Asked first, because git loads both sides of a file whole to compare them. */
async function findTooLarge(directory: string, blobs: string[]): Promise<Set<string>> {
  const sizes = await sizesOf(directory, blobs);
  return new Set(blobs.filter((_, index) => (sizes[index] ?? 0) > MAX_FILE_BYTES));
}
