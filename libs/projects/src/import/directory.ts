import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode, messageOf, Refusal } from '#libs/errors';

export const SOURCES = '+sources+';

const SEARCH_DEPTH = 3;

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
      throw new Refusal('invalid', `${directory} is not a directory. Unpack an archive first.`);
    }
    throw new Refusal('invalid', `Cannot read ${directory}: ${messageOf(error)}.`);
  }
}

function isProblem({ files, directories }: Listing): boolean {
  const isSign = (name: string): boolean => /\.(in|ftest|run|optn)$|^problem\.yaml$/.test(name);
  return directories.includes(SOURCES) || [...files.keys()].some(isSign);
}

async function search(directory: string, depth: number): Promise<string[]> {
  const listing = await listDirectory(directory);
  if (isProblem(listing)) return [directory];
  const found: string[] = [];
  for (const name of depth > 0 ? listing.directories : []) {
    found.push(...(await search(join(directory, name), depth - 1)));
  }
  return found;
}

/** The problems at or under `path`. With none under it, it is itself a problem that has no tests. */
export async function findProblemDirectories(path: string): Promise<string[]> {
  const found = await search(path, SEARCH_DEPTH);
  return found.length > 0 ? found : [path];
}
