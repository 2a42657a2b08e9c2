/*
 * Git holds a lock file for the moment that it takes to move the branch, and a killed git leaves
 * it behind. Hosts' clocks differ, so a lock is judged by how long we have watched it, not by its
 * date. Of several watchers only the one that creates a claim file removes it; otherwise a slower
 * one could remove the live lock that follows. If the claimant dies too, the rest watch for
 * another period and compete for the next claim.
 */
import { rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '#libs/errors';
import { BRANCH, orMissing } from './repository.js';
import { scratchPath } from './scratch.js';

const STALE_AFTER_MS = 10_000;
const POLL_MS = 50;

/** Returns once the locks that are held now have been released or removed. */
export async function outlastLocks(directory: string): Promise<void> {
  // Moving a branch also locks the HEAD that points to it.
  await Promise.all([BRANCH, 'HEAD'].map((ref) => outlast(directory, `${ref}.lock`)));
}

async function outlast(directory: string, name: string): Promise<void> {
  const lock = join(directory, name);
  const watched = await identify(lock);
  if (watched === null) return;
  let since = performance.now();
  let round = 0;
  while ((await identify(lock)) === watched) {
    if (performance.now() - since < STALE_AFTER_MS) {
      await sleep(POLL_MS);
      continue;
    }
    const claimed = await claim(directory, `lock-${watched}-${round++}`);
    if (claimed && (await identify(lock)) === watched) await rm(lock, { force: true });
    since = performance.now();
  }
}

async function identify(lock: string): Promise<string | null> {
  const found = await stat(lock, { bigint: true }).catch(orMissing);
  return found && [found.ino, found.ctimeNs].join('-');
}

async function claim(directory: string, name: string): Promise<boolean> {
  try {
    await writeFile(await scratchPath(directory, name), '', { flag: 'wx' });
    return true;
  } catch (error) {
    if (hasCode(error, 'EEXIST')) return false;
    throw error;
  }
}
