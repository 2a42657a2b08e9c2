import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Refusal } from '#libs/errors';
import { randomId } from '#libs/names';
import { git, GitFailure, streamGit } from './git.js';
import { outlastLocks } from './locks.js';
import { BRANCH, create, exists, head, orMissing, sync } from './repository.js';
import { scratchPath } from './scratch.js';
import { readTree, type Tree, writeTree } from './trees.js';

export interface Change {
  name: string;
  /** Null deletes the file. */
  content: AsyncIterable<Uint8Array> | null;
  author: string;
  subject: string;
}

const GIVE_UP_AFTER_MS = 120_000;
const NO_COMMIT = '0'.repeat(40);
const LOST_RACE = /File exists|but expected|reference already exists/;

export async function commit(directory: string, change: Change): Promise<string | null> {
  // Git would store these names, and then no clone could ever check the commit out.
  if (/^(\.{0,2}|\.git|git~1)$|[/\0]/i.test(change.name)) {
    throw new Refusal('invalid', `Git cannot hold a file named "${change.name}". Rename it.`);
  }
  if (!(await exists(directory))) {
    if (!change.content) return null;
    await create(directory);
  }
  const blob = change.content && (await writeBlob(directory, change.content));
  const deadline = performance.now() + GIVE_UP_AFTER_MS;
  for (let attempt = 1; performance.now() < deadline; attempt++) {
    const parent = await head(directory);
    const files: Tree = parent ? await readTree(directory, parent) : new Map<string, string>();
    if ((files.get(change.name) ?? null) === blob) return null;
    if (blob) files.set(change.name, blob);
    else files.delete(change.name);
    const tree = await writeTree(directory, files);
    const id = await writeCommit(directory, tree, parent, change);
    await syncObjects(directory, tree, blob ? [blob, id] : [id]);
    if (await advance(directory, parent, id)) return id;
    await outlastLocks(directory);
    // At random, so that the losers do not all collide again.
    await sleep(Math.random() * Math.min(1000, 20 * 2 ** attempt));
  }
  throw new Refusal('unavailable', 'The history is busy with other uploads. Try again.', 10);
}

/** Through a file: git holds standard input in memory, and takes a broken-off one as whole. */
async function writeBlob(directory: string, content: AsyncIterable<Uint8Array>): Promise<string> {
  const path = await scratchPath(directory, randomId());
  try {
    await writeFile(path, content, { flag: 'wx' });
    return await git(directory, ['hash-object', '-w', '--no-filters', '--', path]);
  } finally {
    await rm(path, { force: true });
  }
}

function writeCommit(
  directory: string,
  tree: string,
  parent: string | null,
  { author, subject }: Change,
): Promise<string> {
  const address = `${author}@epm.invalid`;
  return git(directory, ['commit-tree', ...(parent ? ['-p', parent] : []), tree], {
    input: `${subject.replace(/\p{Cc}+/gu, ' ').trim()}\n`,
    environment: {
      GIT_AUTHOR_NAME: author,
      GIT_AUTHOR_EMAIL: address,
      GIT_COMMITTER_NAME: author,
      GIT_COMMITTER_EMAIL: address,
    },
  });
}

/** Git syncs no directory, nor the tree's file, since `mktree` reads no settings. */
async function syncObjects(directory: string, tree: string, others: string[]): Promise<void> {
  const folders = [tree, ...others].map((id) => id.slice(0, 2));
  const paths = new Set(['.', 'pack', ...folders, join(tree.slice(0, 2), tree.slice(2))]);
  await Promise.all(
    Array.from(paths, (path) => sync(join(directory, 'objects', path)).catch(orMissing)),
  );
}

/** Git before 2.36 cannot sync a branch, so we sync its lock file before git renames that. */
async function updateBranch(directory: string, parent: string | null, id: string): Promise<void> {
  const input = new PassThrough();
  input.write(`start\nupdate ${BRANCH} ${id} ${parent ?? NO_COMMIT}\nprepare\n`);
  let replies = '';
  for await (const chunk of streamGit(directory, ['update-ref', '--stdin'], { input })) {
    replies += chunk.toString();
    if (!replies.endsWith('prepare: ok\n')) continue;
    await sync(join(directory, `${BRANCH}.lock`)).catch(orMissing);
    input.end('commit\n');
  }
}

/** Moves the branch to `id` if it is still at `parent`. False means: try again. */
async function advance(directory: string, parent: string | null, id: string): Promise<boolean> {
  try {
    await updateBranch(directory, parent, id);
  } catch (error) {
    if (error instanceof GitFailure && LOST_RACE.test(error.message)) return false;
    throw error;
  }
  await sync(join(directory, 'refs', 'heads'));
  // A git that stalled until its lock was removed may have put a rival's lock file in place.
  return (await git(directory, ['rev-list', '--max-count=1', id, `^${BRANCH}`, '--'])) === '';
}
