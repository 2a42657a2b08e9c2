import { copyFile, link, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { hasCode } from '#libs/errors';
import { sha256 } from '#libs/names';
import { within } from './paths.js';
import { streamFile } from './reading.js';
import { makeDirectories, publish, sync } from './syncing.js';

export type Content = string | Uint8Array | AsyncIterable<Uint8Array>;

/** Files that a draft holds in memory until they are written. */
const MOST_UNWRITTEN = 32;

/** A directory under construction, which appears whole or not at all. */
export class Draft {
  private readonly directories = new Set<string>();
  private readonly written = new Set<string>();
  private readonly byContent = new Map<string, string>();
  private readonly unwritten: Promise<void>[] = [];
  private writing: Promise<void> = Promise.resolve();

  constructor(private readonly root: string) {}

  get names(): string[] {
    return [...this.written];
  }

  async *stream(name: string): AsyncGenerator<Buffer> {
    await this.writing;
    yield* streamFile(this.pathOf(name));
  }

  async write(name: string, content: Content): Promise<void> {
    await this.writing;
    await writeFile(await this.makeRoom(name), content);
  }

  /**
   * Returns at once, unless many files wait. Any other call waits for the file, and throws where it
   * could not be written. Equal files are hard links, which cost less than new ones.
   */
  async writeSoon(name: string, content: Uint8Array): Promise<void> {
    this.writing = this.writing.then(async () => {
      const [path, hash] = [await this.makeRoom(name), sha256(content)];
      const twin = this.byContent.get(hash);
      if (twin !== undefined) return linkOrCopy(this.pathOf(twin), path);
      await writeFile(path, content);
      this.byContent.set(hash, name);
    });
    this.unwritten.push(this.writing.catch(() => undefined));
    if (this.unwritten.length > MOST_UNWRITTEN) await this.unwritten.shift();
  }

  async duplicate(name: string, copy: string): Promise<void> {
    await this.writing;
    await linkOrCopy(this.pathOf(name), await this.makeRoom(copy));
  }

  /** Takes a file or a subdirectory out again. */
  async discard(name: string): Promise<void> {
    await this.writing;
    await this.remove(name);
  }

  /** Resolves once nothing more is being written. */
  async settle(): Promise<void> {
    await this.unwritten.at(-1);
  }

  /** False where `target` exists. Only the files named in `durable` are sure to survive a crash. */
  async commit(target: string, durable: readonly string[]): Promise<boolean> {
    await this.writing;
    const files = durable.map((name) => this.pathOf(name));
    const paths = [...files, ...this.directories, this.root];
    // In batches: syncs in flight together share a journal commit, but each holds a descriptor.
    while (paths.length > 0) await Promise.all(paths.splice(0, 32).map(sync));
    return publish(target, async () => {
      try {
        // Nothing can be renamed onto a directory that holds a file.
        await rename(this.root, target);
        return true;
      } catch (error) {
        if (hasCode(error, 'ENOTEMPTY', 'EEXIST')) return false;
        throw error;
      }
    });
  }

  private async makeRoom(name: string): Promise<string> {
    const path = this.pathOf(name);
    const directory = dirname(path);
    // Writing over a hard link would change its twins.
    if (this.written.has(name)) await this.remove(name);
    if (directory !== this.root && !this.directories.has(directory)) {
      for (const changed of await makeDirectories(directory)) this.directories.add(changed);
      this.directories.add(directory);
    }
    this.written.add(name);
    return path;
  }

  private async remove(name: string): Promise<void> {
    const path = this.pathOf(name);
    const isIn = (inner: string, outer: string): boolean => `${inner}/`.startsWith(`${outer}/`);
    await rm(path, { recursive: true, force: true });
    for (const file of this.written) if (isIn(file, name)) this.written.delete(file);
    for (const [hash, file] of this.byContent) if (isIn(file, name)) this.byContent.delete(hash);
    for (const directory of this.directories)
      if (isIn(directory, path)) this.directories.delete(directory);
  }

  private pathOf(name: string): string {
    return within(this.root, name);
  }
}

function linkOrCopy(from: string, to: string): Promise<void> {
  return link(from, to).catch(() => copyFile(from, to));
}
