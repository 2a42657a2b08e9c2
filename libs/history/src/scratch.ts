import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode } from '#libs/errors';
import { orMissing } from './repository.js';

const ABANDONED_AFTER_MS = 24 * 60 * 60 * 1000;

/** A path for a short-lived file in the repository. Clears what killed processes left there. */
export async function scratchPath(directory: string, name: string): Promise<string> {
  const scratch = join(directory, 'scratch');
  // Not recursive: that would bring back a problem that has just been deleted.
  await mkdir(scratch).catch((error: unknown) => {
    if (!hasCode(error, 'EEXIST')) throw error;
  });
  for (const entry of await readdir(scratch)) {
    const path = join(scratch, entry);
    const found = await stat(path).catch(orMissing);
    if (found && Date.now() - found.mtimeMs > ABANDONED_AFTER_MS) await rm(path, { force: true });
  }
  return join(scratch, name);
}
