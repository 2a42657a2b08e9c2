import { createHash } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '#libs/errors';
import { readEpmProblem, type ReadProblem } from '#libs/projects';
import { type ProblemVersion, recordText } from '#libs/store';
import { readOptionTexts } from '#libs/problems';
import { type Content, hashOf, watched } from './content.js';
import { changesBetween, type FileChange } from './file-changes.js';
import type { FileSet } from './file-set.js';
import { pathInProblem } from './push-layout.js';

export interface PushDraft {
  version: ReadProblem;
  changes: FileChange[];
  /** The hash that each of the account's files had when it was taken. */
  taken: Map<string, string>;
}

interface Parts {
  files: FileSet;
  /** The account's files to put in, and the project's to leave out. */
  given: readonly string[];
  withdrawn: readonly string[];
  latest: ProblemVersion | null;
  /** Whether the latest version's other files stay. */
  inherits: boolean;
}

/** An account's options are overrides, and a problem has one file of them. */
async function mergedOptions({ files, latest, inherits }: Parts, path: string): Promise<Content> {
  const inherited =
    inherits && latest?.manifest.files[path] ? readOptionTexts(await latest.read(path), path) : {};
  return [Buffer.from(recordText({ ...inherited, ...files.options.own }))];
}

/** Lays a problem directory out under `scratch`, and reads it as an import would. */
export async function draftPush(scratch: string, parts: Parts): Promise<PushDraft> {
  const { files, given, withdrawn, latest, inherits } = parts;
  const directory = join(scratch, files.problem);
  const write = async (path: string, content: Content): Promise<void> => {
    await mkdir(dirname(join(directory, path)), { recursive: true });
    await pipeline(content, createWriteStream(join(directory, path)));
  };
  const before = new Map(
    Object.entries(latest?.manifest.files ?? {}).map(([path, { sha256 }]) => [path, sha256]),
  );
  const kept = inherits
    ? [...before.keys()].filter((path) => !withdrawn.includes(basename(path)))
    : [];
  if (kept.length + given.length === 0)
    throw new Refusal('invalid', `${files.problem} has no files to push.`);

  const taken = new Map<string, string>();
  const written = new Set<string>();
  for (const name of given) {
    const [path, hash] = [pathInProblem(name, kept), createHash('sha256')];
    await write(
      path,
      watched(files.stream(name), (chunk) => hash.update(chunk)),
    );
    if (name.endsWith('.optn')) await write(path, await mergedOptions(parts, path));
    taken.set(name, hash.digest('hex'));
    written.add(path);
  }
  for (const path of kept) if (latest && !written.has(path)) await write(path, latest.stream(path));

  const version = await readEpmProblem(directory);
  const after = new Map<string, string>();
  for (const { path, content } of version.files)
    after.set(path, written.has(path) ? await hashOf(content()) : (before.get(path) ?? ''));
  return { version, changes: changesBetween(before, after), taken };
}
