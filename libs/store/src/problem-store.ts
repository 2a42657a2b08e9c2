import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { formatTime, type Name, timeSchema } from '#libs/names';
import { requiredContent } from './disk.js';
import { type Manifest, manifestSchema } from './manifest.js';
import { type Paths, type ProblemKey, within } from './paths.js';
import {
  type ByteRange,
  highestNumber,
  listNames,
  readFreshRecord,
  readRecord,
  streamFile,
} from './reading.js';
import { throughMemory } from './small-files.js';
import { recordText, type Writer } from './writer.js';

export const MANIFEST = '+manifest+';

export const removalSchema = z.object({ version: z.number(), at: timeSchema });
type Removal = z.infer<typeof removalSchema>;
export const measuredSchema = z.object({ cpuMs: z.number().positive() });

/** One immutable version of a problem. */
export class ProblemVersion {
  constructor(
    readonly number: number,
    readonly manifest: Manifest,
    private readonly directory: string,
  ) {}

  read(path: string): Promise<Buffer> {
    return requiredContent(within(this.directory, path));
  }

  stream(path: string, range?: ByteRange): AsyncIterable<Buffer> {
    return streamFile(within(this.directory, path), range);
  }

  /** For judging, which reads the same files for each submission. The caller changes no chunk. */
  streamTest(path: string): AsyncIterable<Buffer> {
    const disk = { read: () => this.read(path), stream: () => this.stream(path) };
    return throughMemory(this.manifest.files[path], disk);
  }

  /** The same files, to be judged in another way. Nothing is stored. */
  with(changes: Partial<Manifest>): ProblemVersion {
    return new ProblemVersion(this.number, { ...this.manifest, ...changes }, this.directory);
  }
}

/** The same CPU limit for every language, as ICPC packages have it. */
export function withCpuLimit(limits: Manifest['limits'], cpuMs: number): Manifest['limits'] {
  return { ...limits, cpuMs: { native: cpuMs, java: cpuMs, python: cpuMs } };
}

export interface NewVersion {
  manifest: Omit<Manifest, 'files'>;
  files: { path: string; content: () => AsyncIterable<Uint8Array> }[];
}

/** The versions of projects' problems. */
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

  /** Those that were removed too. */
  names(project: Name): Promise<Name[]> {
    return listNames(this.paths.scope([project]));
  }

  async latest(key: ProblemKey): Promise<ProblemVersion | null> {
    const [number, removal] = await Promise.all([
      highestNumber(this.paths.versions(key)),
      this.removal(key),
    ]);
    return number > (removal?.version ?? 0) ? this.version(key, number) : null;
  }

  async version(key: ProblemKey, number: number): Promise<ProblemVersion> {
    const directory = join(this.paths.versions(key), String(number));
    const known = this.manifests.get(directory) ?? (await this.stored(key, number));
    const manifest = await this.measured(key, number, known);
    this.manifests.set(directory, manifest);
    return new ProblemVersion(number, manifest, directory);
  }

  /** Adds a version, unless the latest is the same already. `beforeCommit` may still refuse it. */
  add(
    key: ProblemKey,
    version: NewVersion,
    beforeCommit?: (latest: ProblemVersion | null) => Promise<void>,
  ): Promise<{ number: number; changed: boolean }> {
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
        const number = (await highestNumber(this.paths.versions(key))) + 1;
        const latest = await this.latest(key);
        await beforeCommit?.(latest);
        if (latest && isDeepStrictEqual(await this.stored(key, latest.number), manifest)) {
          return { number: latest.number, changed: false };
        }
        const target = join(this.paths.versions(key), String(number));
        if (await draft.commit(target, [MANIFEST, ...Object.keys(files)])) {
          return { number, changed: true };
        }
      }
    });
  }

  /** Where the problem was last removed: the versions up to that one are dead, but kept for their results. */
  removal(key: ProblemKey): Promise<Removal | null> {
    return readRecord(this.removalPath(key), removalSchema);
  }

  async remove(key: ProblemKey): Promise<void> {
    const version = await highestNumber(this.paths.versions(key));
    const removal: Removal = { version, at: formatTime(new Date(), 'millisecond') };
    await this.writer.replace(this.removalPath(key), recordText(removal));
  }

  /** Records a version's measured CPU limit. The first record holds for good. */
  async setMeasuredLimit(key: ProblemKey, number: number, cpuMs: number): Promise<void> {
    await this.writer.createOnce(this.measuredPath(key, number), recordText({ cpuMs }));
  }

  private async stored(key: ProblemKey, number: number): Promise<Manifest> {
    const path = join(this.paths.versions(key), String(number), MANIFEST);
    return readFreshRecord(path, manifestSchema);
  }

  /** Lays the measured limit, once there is one, over the guess. */
  private async measured(key: ProblemKey, number: number, manifest: Manifest): Promise<Manifest> {
    const { timeRule, ...rest } = manifest;
    const found = timeRule && (await readRecord(this.measuredPath(key, number), measuredSchema));
    return found ? { ...rest, limits: withCpuLimit(rest.limits, found.cpuMs) } : manifest;
  }

  private removalPath({ project, problem }: ProblemKey): string {
    return join(this.paths.scope([project, problem]), '+removed+');
  }

  private measuredPath({ project, problem }: ProblemKey, number: number): string {
    return join(this.paths.scope([project, problem]), '+measured+', String(number));
  }
}
