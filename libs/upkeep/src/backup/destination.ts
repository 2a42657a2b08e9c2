import { readdir, realpath, rm, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { hasCode, Refusal } from '#libs/errors';
import { type Id, randomId } from '#libs/names';
import type { Store } from '#libs/store';

const PARTIAL = /^\.epm-backup-[0-9a-f]{32}\.part$/;
const ABANDONED_AFTER_MS = 24 * 3600_000;

/** Sites may share a directory, and none may remove another's backups. */
const prefixOf = (siteId: Id): string => `epm-${siteId.slice(0, 8)}-`;

function orAbsent(error: unknown): null {
  if (hasCode(error, 'ENOENT', 'ENOTDIR')) return null;
  throw error;
}

/** The file that a backup to `path` is to be, which for a directory is a dated one in it. */
export async function destinationOf(
  { siteId, volume }: Store,
  path: string,
  startedAt: Date,
): Promise<{ file: string; isDated: boolean }> {
  const found = await stat(path).catch(orAbsent);
  const isDated = found?.isDirectory() ?? path.endsWith('/');
  if (found && !isDated && !found.isFile())
    throw new Refusal('invalid', `${path} is neither a file nor a directory. Name one of those.`);
  // Never made here: a missing directory is as likely a disk that is not mounted.
  const wanted = resolve(isDated ? path : dirname(path));
  const directory = await realpath(wanted).catch(orAbsent);
  if (!directory) throw new Refusal('not-found', `There is no directory ${wanted}. Make it first.`);
  if (join(directory, '/').startsWith(join(await realpath(volume.root), '/'))) {
    throw new Refusal(
      'invalid',
      `${path} is inside the data directory, and would be lost with it. Name a place outside.`,
    );
  }
  // In UTC, so that the names sort by age.
  const dated = `${prefixOf(siteId)}${startedAt.toISOString().replace(/[-:]/g, '')}.tgz`;
  return { file: join(directory, isDated ? dated : basename(path)), isDated };
}

export function partialBeside(file: string): string {
  return join(dirname(file), `.epm-backup-${randomId()}.part`);
}

/** What backups that were killed left beside `file`. */
export async function removeAbandoned(file: string): Promise<void> {
  for (const name of (await readdir(dirname(file))).filter((name) => PARTIAL.test(name))) {
    const path = join(dirname(file), name);
    const found = await stat(path).catch(orAbsent);
    if (found && Date.now() - found.mtimeMs > ABANDONED_AFTER_MS) await rm(path, { force: true });
  }
}

/** Leaves `keep` of the site's dated backups, `newest` among them whatever the clock says. */
export async function removeOlder(siteId: Id, newest: string, keep: number): Promise<string[]> {
  const dated = new RegExp(String.raw`^${prefixOf(siteId)}\d{8}T\d{6}\.\d{3}Z\.tgz$`);
  const older = (await readdir(dirname(newest)))
    .filter((name) => dated.test(name) && name !== basename(newest))
    .sort()
    .reverse()
    .slice(keep - 1)
    .map((name) => join(dirname(newest), name));
  for (const file of older) await rm(file, { force: true });
  return older;
}
