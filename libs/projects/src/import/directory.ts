import { lstat, readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode, messageOf, Refusal } from '#libs/errors';

export const SOURCES = '+sources+';

export const MAX_FILE_BYTES = 256 * 2 ** 20;

export const MAX_STATEMENT_BYTES = 2 * 2 ** 20;

const MAX_SMALL_BYTES = 256 * 1024;

export interface Listing {
  /** Sizes by name, in name order. */
  files: Map<string, number>;
  directories: string[];
}

/** Leaves out what editors and archivers add: names that start with a dot, and __MACOSX. */
export async function listDirectory(directory: string): Promise<Listing> {
  const listing: Listing = { files: new Map(), directories: [] };
  try {
    for (const name of (await readdir(directory)).sort()) {
      if (name.startsWith('.') || name === '__MACOSX') continue;
      // A dangling link counts as a missing file.
      const status = await stat(join(directory, name)).catch(() => null);
      if (status?.isFile()) listing.files.set(name, status.size);
      else if (status?.isDirectory()) listing.directories.push(name);
    }
    return listing;
  } catch (error) {
    if (hasCode(error, 'ENOENT')) throw new Refusal('not-found', `${directory} does not exist.`);
    if (hasCode(error, 'ENOTDIR')) {
      throw new Refusal('invalid', `${directory} is not a directory.`);
    }
    throw new Refusal('invalid', `Cannot read ${directory}: ${messageOf(error)}.`);
  }
}

/** Null where there is no such file. */
export async function readSmallFile(path: string, label: string): Promise<Buffer | null> {
  if (!(await lstat(path).catch(() => null))) return null;
  const status = await stat(path).catch(() => null);
  if (!status?.isFile()) throw new Refusal('invalid', `${label} is not a file, or a link to one.`);
  checkSize(label, status.size, MAX_SMALL_BYTES);
  return readFile(path);
}

export function checkSize(path: string, bytes: number, most: number): void {
  if (bytes <= most) return;
  const limit = most < 2 ** 20 ? `${most / 1024} KiB` : `${most / 2 ** 20} MiB`;
  throw new Refusal('too-large', `${path} is too large: it may have ${limit} at most.`);
}
