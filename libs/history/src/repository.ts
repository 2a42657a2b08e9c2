import { mkdir, open, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { hasCode } from '#libs/errors';
import { randomId } from '#libs/names';
import { git } from './git.js';

export const BRANCH = 'refs/heads/main';

/** For `catch`: null for a missing file. */
export function orMissing(error: unknown): null {
  if (hasCode(error, 'ENOENT')) return null;
  throw error;
}

export async function exists(directory: string): Promise<boolean> {
  return (await stat(join(directory, 'HEAD')).catch(orMissing)) !== null;
}

export async function sync(path: string): Promise<void> {
  const handle = await open(path);
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

export async function initialise(directory: string): Promise<void> {
  await git(directory, ['init', '--quiet', '--bare', '--template=', '--initial-branch=main']);
}

/** Built aside and renamed, so that nobody sees half a repository and one of two racers wins. */
export async function create(directory: string): Promise<void> {
  const draft = join(dirname(directory), `.${basename(directory)}.${randomId()}`);
  await mkdir(draft);
  try {
    await initialise(draft);
    await Promise.all(['HEAD', 'config', 'refs', '.'].map((name) => sync(join(draft, name))));
    await rename(draft, directory);
  } catch (error) {
    if (!hasCode(error, 'ENOTEMPTY', 'EEXIST')) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
  await sync(dirname(directory));
}

/** The newest commit, if there is one. */
export async function head(directory: string): Promise<string | null> {
  return (await git(directory, ['for-each-ref', '--format=%(objectname)', BRANCH])) || null;
}

/** The gate for IDs from outside: nothing but 40 hex digits gets as far as git. */
export async function hasCommit(directory: string, id: string): Promise<boolean> {
  if (!/^[0-9a-f]{40}$/i.test(id) || !(await exists(directory))) return false;
  const type = await git(directory, ['cat-file', '--batch-check=%(objecttype)'], { input: id });
  return type === 'commit';
}
