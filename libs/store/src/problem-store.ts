import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import { type Name, nameSchema } from '#libs/names';
import { type Manifest, manifestSchema } from './manifest.js';
import { type Paths, type ProblemKey, type Scope, within } from './paths.js';
import {
  type ByteRange,
  highestNumber,
  ifPresent,
  list,
  readFreshRecord,
  streamFile,
} from './reading.js';
import { recordText, type Writer } from './writer.js';

const MANIFEST = '+manifest+';

/** One immutable version of a problem. */
export class ProblemVersion {
  constructor(
    readonly number: number,
    readonly manifest: Manifest,
    private readonly directory: string,
  ) {}

  read(path: string): Promise<Buffer> {
    return readFile(within(this.directory, path));
  }

  stream(path: string, range?: ByteRange): AsyncIterable<Buffer> {
    return streamFile(within(this.directory, path), range);
  }
}

export interface NewVersion {
  manifest: Omit<Manifest, 'files'>;
  files: { path: string; content: () => AsyncIterable<Uint8Array> }[];
}

/** Projects, their problems' versions, and their permission files. */
export class ProblemStore {
  /** Versions never change. Sized by their files, which make up most of a manifest. */
  private readonly manifests = new LRUCache<string, Manifest>({
    maxSize: 100_000,
    sizeCalculation: ({ files }) => Object.keys(files).length + 10,
  });

  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** The projects of the root, or the problems of a project. */
  async names(scope: [] | [project: Name]): Promise<Name[]> {
    const entries = await list(this.paths.scope(scope));
    return entries.sort().flatMap((entry) => nameSchema.safeParse(entry).data ?? []);
  }

  async latest(key: ProblemKey): Promise<ProblemVersion | null> {
    const number = await highestNumber(this.paths.versions(key));
    return number > 0 ? this.version(key, number) : null;
  }

  async version(key: ProblemKey, number: number): Promise<ProblemVersion> {
    const directory = join(this.paths.versions(key), String(number));
    const manifest =
      this.manifests.get(directory) ??
      (await readFreshRecord(join(directory, MANIFEST), manifestSchema));
    this.manifests.set(directory, manifest);
    return new ProblemVersion(number, manifest, directory);
  }

  /** Adds a version, unless the latest is the same already. */
  add(key: ProblemKey, version: NewVersion): Promise<{ number: number; changed: boolean }> {
    return this.writer.draft(async (draft) => {
      const files: Manifest['files'] = {};
      for (const { path, content } of version.files) {
        const hash = createHash('sha256');
        let bytes = 0;
        const counted = async function* (): AsyncGenerator<Uint8Array> {
          for await (const chunk of content()) {
            hash.update(chunk);
            bytes += chunk.length;
            yield chunk;
          }
        };
        await draft.write(path, counted());
        files[path] = { sha256: hash.digest('hex'), bytes };
      }
      const manifest = manifestSchema.parse({ ...version.manifest, files });
      await draft.write(MANIFEST, recordText(manifest));

      while (true) {
        const latest = await this.latest(key);
        if (latest && isDeepStrictEqual(latest.manifest, manifest)) {
          return { number: latest.number, changed: false };
        }
        const number = (latest?.number ?? 0) + 1;
        const target = join(this.paths.versions(key), String(number));
        if (await draft.commit(target, [MANIFEST, ...Object.keys(files)])) {
          return { number, changed: true };
        }
      }
    });
  }

  /** `fileName` is user.perm, or an account's own file. */
  readPermissions(scope: Scope, fileName: string): Promise<Buffer | null> {
    return ifPresent(readFile(within(this.paths.scope(scope), fileName)));
  }

  writePermissions(scope: Scope, fileName: string, permissions: unknown): Promise<void> {
    return this.writer.replace(within(this.paths.scope(scope), fileName), recordText(permissions));
  }
}
