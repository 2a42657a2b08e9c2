import { readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { git, GitFailure } from './git.js';
import { BRANCH, head, orMissing } from './repository.js';

/** About fifteen uploads, each of which writes three objects. */
const MANY_LOOSE_FOLDERS = 40;
/** Each large upload makes a pack of its own. */
const MANY_PACKS = 10;
const IDLE_MS = 3600_000;
const ABANDONED_AFTER_MS = 24 * 3600_000;
const LINES_QUOTED = 3;

const namesIn = async (directory: string): Promise<string[]> =>
  (await readdir(directory).catch(orMissing)) ?? [];

/** What git finds wrong, or null. Objects that no commit names yet are uploads under way. */
export async function damageOf(directory: string): Promise<string | null> {
  try {
    // Of a broken branch, this alone may complain.
    await head(directory);
    await git(directory, ['fsck', '--full', '--no-dangling', '--no-progress']);
    return null;
  } catch (error) {
    if (!(error instanceof GitFailure)) throw error;
    return error.message.split('\n').slice(0, LINES_QUOTED).join('; ');
  }
}

/** Starts no git, since it is asked of every repository. One that is in use is left for later. */
export async function wantsPacking(directory: string, now: number): Promise<boolean> {
  const branch = await stat(join(directory, BRANCH)).catch(orMissing);
  if (!branch || now - branch.mtimeMs < IDLE_MS) return false;
  const folders = await namesIn(join(directory, 'objects'));
  if (folders.filter((name) => name.length === 2).length >= MANY_LOOSE_FOLDERS) return true;
  const packed = await namesIn(join(directory, 'objects', 'pack'));
  return packed.filter((name) => name.endsWith('.pack')).length >= MANY_PACKS;
}

/** Drops no object, not even one that nothing names: an upload under way may be about to. */
export async function pack(directory: string): Promise<void> {
  const packs = join(directory, 'objects', 'pack');
  for (const name of await namesIn(packs)) {
    const found = /^(tmp_|\.tmp-)/.test(name) && (await stat(join(packs, name)).catch(orMissing));
    if (found && Date.now() - found.mtimeMs > ABANDONED_AFTER_MS)
      await rm(join(packs, name), { force: true });
  }
  const options = ['-a', '-d', '-n', '-q', '--keep-unreachable', '--no-write-bitmap-index'];
  await git(directory, ['repack', ...options]);
}
