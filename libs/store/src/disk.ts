/*
 * A trip through Node's thread pool costs many times what a local disk takes to answer from its
 * cache, and a page reads dozens of small files. So on a local disk they are read in place, for a few
 * milliseconds of each turn of the event loop. NFS never is: a stalled server would stall the process.
 *
 * An NFS client trusts what it has seen of a directory for up to a minute, and so goes on finding
 * names that another host has removed or replaced. Opening the directory makes it ask the server.
 */
import { readdirSync, readFileSync, type Stats, statSync } from 'node:fs';
import { open, opendir, readdir, readFile, stat, statfs } from 'node:fs/promises';
import { dirname } from 'node:path';
import { hasCode } from '#libs/errors';

const LOCAL_FILE_SYSTEMS = {
  ext4: 0xef53,
  xfs: 0x58465342,
  btrfs: 0x9123683e,
  zfs: 0x2fc12fc1,
  f2fs: 0xf2f52010,
  tmpfs: 0x01021994,
  overlay: 0x794c7630,
};
const TURN_MS = 4;
const MOST_BYTES = 256 * 1024;

const localRoots = new Set<string>();
let turnEnds: number | undefined;

/** A data directory is one file system, since files are renamed across it. */
export async function noteFileSystem(root: string): Promise<void> {
  const { type } = await statfs(root);
  if (Object.values(LOCAL_FILE_SYSTEMS).includes(type)) localRoots.add(`${root}/`);
}

function isLocal(path: string): boolean {
  for (const root of localRoots) if (path.startsWith(root)) return true;
  return false;
}

function isQuick(path: string): boolean {
  if (turnEnds === undefined) {
    turnEnds = performance.now() + TURN_MS;
    setImmediate(() => (turnEnds = undefined));
  } else if (performance.now() > turnEnds) return false;
  return isLocal(path);
}

/** Makes the next use of `path` find what all hosts have made of that name. */
export async function refresh(path: string): Promise<void> {
  if (isLocal(path)) return;
  // Whatever is wrong with the directory, that use will say.
  await opendir(dirname(path)).then(
    (directory) => directory.close(),
    () => undefined,
  );
}

/** Null where it is missing. */
async function readAfresh<T>(path: string, read: (path: string) => Promise<T>): Promise<T | null> {
  const attempt = (): Promise<T | null> => refresh(path).then(() => ifPresent(read(path)));
  return attempt().catch((error: unknown) => {
    // Another host removed or replaced it under the reader.
    if (hasCode(error, 'ESTALE')) return attempt();
    throw error;
  });
}

/** Null where the file or directory that `reading` needs is missing. */
export async function ifPresent<T>(reading: Promise<T> | (() => T)): Promise<T | null> {
  try {
    return await (typeof reading === 'function' ? reading() : reading);
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR')) return null;
    throw error;
  }
}

/** Null where it is missing. */
export function statusOf(path: string): Promise<Stats | null> {
  if (!isQuick(path)) return readAfresh(path, (found) => stat(found));
  return ifPresent(() => statSync(path, { throwIfNoEntry: false }) ?? null);
}

/** Of a file that grows in place, or 0 where it is missing. NFS renews a size when the file is opened. */
export async function sizeOf(path: string): Promise<number> {
  if (isLocal(path)) return (await statusOf(path))?.size ?? 0;
  const status = await readAfresh(path, async () => {
    const file = await open(path);
    return file.stat().finally(() => file.close());
  });
  return status?.size ?? 0;
}

/** Null where it is missing. */
export async function contentOf(path: string): Promise<Buffer | null> {
  if (!isQuick(path)) return readAfresh(path, (found) => readFile(found));
  const status = await statusOf(path);
  const isSmall = status?.isFile() && status.size <= MOST_BYTES;
  return status && ifPresent(isSmall ? () => readFileSync(path) : readFile(path));
}

/** Throws the system's own error where it is missing. */
export async function requiredContent(path: string): Promise<Buffer> {
  return (await contentOf(path)) ?? readFile(path);
}

/** None where the directory is missing. */
export async function list(directory: string): Promise<string[]> {
  if (!isQuick(directory)) return (await readAfresh(directory, (found) => readdir(found))) ?? [];
  const status = await statusOf(directory);
  const isSmall = status && status.size <= MOST_BYTES;
  return (
    (status && (await ifPresent(isSmall ? () => readdirSync(directory) : readdir(directory)))) ?? []
  );
}
