import {
  appendFile,
  copyFile,
  link,
  mkdir,
  open,
  rename,
  rm,
  stat,
  unlink,
  writeFile,
} from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { hasCode } from '#libs/errors';
import { randomId } from '#libs/names';
import { within } from './paths.js';
import { ifPresent, list, streamFile } from './reading.js';

export type Content = string | Uint8Array | AsyncIterable<Uint8Array>;

export function recordText(record: unknown): string {
  return `${JSON.stringify(record, null, 2)}\n`;
}

export async function sync(path: string): Promise<void> {
  const handle = await open(path, 'r');
  try {
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** Returns the directories whose entries changed, and so need a sync. */
async function makeDirectories(path: string): Promise<string[]> {
  const first = await mkdir(path, { recursive: true });
  const changed: string[] = [];
  for (let made = path; first && made.length >= first.length; made = dirname(made)) {
    changed.push(dirname(made));
  }
  return changed;
}

/** Runs a step that adds `path` to its directory, then makes the new entry survive a crash. */
async function publish<T>(path: string, step: () => Promise<T>): Promise<T> {
  const changed = await makeDirectories(dirname(path));
  const result = await step();
  await Promise.all([dirname(path), ...changed].map(sync));
  return result;
}

/** A directory under construction, which appears whole or not at all. */
export class Draft {
  private readonly directories = new Set<string>();
  private readonly written = new Set<string>();

  constructor(private readonly root: string) {}

  stream(name: string): AsyncIterable<Buffer> {
    return streamFile(this.pathOf(name));
  }

  async write(name: string, content: Content): Promise<void> {
    const path = this.pathOf(name);
    if (dirname(path) !== this.root) {
      for (const changed of await makeDirectories(dirname(path))) this.directories.add(changed);
      this.directories.add(dirname(path));
    }
    await writeFile(path, content);
    this.written.add(name);
  }

  get names(): string[] {
    return [...this.written];
  }

  /** Takes a subdirectory out again. */
  async discard(name: string): Promise<void> {
    const path = this.pathOf(name);
    await rm(path, { recursive: true, force: true });
    for (const file of this.written) if (file.startsWith(`${name}/`)) this.written.delete(file);
    this.directories.delete(path);
  }

  /** Equal files share their blocks where the file system has hard links. */
  async duplicate(name: string, copy: string): Promise<void> {
    const [from, to] = [this.pathOf(name), this.pathOf(copy)];
    await link(from, to).catch(() => copyFile(from, to));
  }

  /** False where `target` exists. Only the files named in `durable` are sure to survive a crash. */
  async commit(target: string, durable: readonly string[]): Promise<boolean> {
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

  private pathOf(name: string): string {
    return within(this.root, name);
  }
}

/** The only ways in which the data directory changes. */
export class Writer {
  constructor(private readonly staging: string) {}

  async makeDirectory(path: string): Promise<void> {
    await Promise.all((await makeDirectories(path)).map(sync));
  }

  async replace(path: string, content: Content): Promise<void> {
    await this.staged(async (staged) => {
      await writeFile(staged, content, { flush: true });
      await publish(path, () => rename(staged, path));
    });
  }

  /** For a file that may be lost in a crash. */
  async replaceUnsynced(path: string, content: Content): Promise<void> {
    await this.staged(async (staged) => {
      await Promise.all([writeFile(staged, content), makeDirectories(dirname(path))]);
      await rename(staged, path);
    });
  }

  /** False where the file exists: of any number of racing hosts, one gets true. */
  createOnce(path: string, content: Content): Promise<boolean> {
    return this.staged(async (staged) => {
      await writeFile(staged, content, { flush: true });
      return publish(path, async () => {
        try {
          await link(staged, path);
          return true;
        } catch (error) {
          if (!hasCode(error, 'EEXIST')) throw error;
          // NFS reports EEXIST for a link that it made, if its first answer was lost.
          return (await stat(staged)).nlink > 1;
        }
      });
    });
  }

  /** Not atomic on NFS, and so for callers that hold a lock. */
  async append(path: string, line: string): Promise<void> {
    await publish(path, () => appendFile(path, line, { flush: true }));
  }

  /** The same, for a line that may be lost in a crash. */
  async appendUnsynced(path: string, line: string): Promise<void> {
    await makeDirectories(dirname(path));
    await appendFile(path, line);
  }

  move(from: string, to: string): Promise<void> {
    return publish(to, () => rename(from, to));
  }

  /** False where the file is missing: of any number of racing hosts, one gets true. */
  async remove(path: string): Promise<boolean> {
    if ((await ifPresent(unlink(path))) === null) return false;
    await sync(dirname(path));
    return true;
  }

  /** Renamed away first, so that nobody sees or commits half of it. */
  async removeTree(path: string): Promise<void> {
    await this.staged((doomed) => ifPresent(rename(path, doomed)));
  }

  /** Whatever `build` does not commit is removed. */
  draft<T>(build: (draft: Draft) => Promise<T>): Promise<T> {
    return this.scratch((directory) => build(new Draft(directory)));
  }

  scratch<T>(use: (directory: string) => Promise<T>): Promise<T> {
    return this.staged(async (staged) => {
      await mkdir(staged);
      return use(staged);
    });
  }

  /** Throws what a write would throw. */
  async probe(): Promise<void> {
    await this.staged((staged) => writeFile(staged, 'probe'));
  }

  /** Removes what processes that died left half written. */
  async removeStagedBefore(time: number): Promise<void> {
    for (const name of await list(this.staging)) {
      const path = join(this.staging, name);
      const status = await ifPresent(stat(path));
      if (status && status.mtimeMs < time) await this.removeTree(path);
    }
  }

  private async staged<T>(use: (path: string) => Promise<T>): Promise<T> {
    const path = join(this.staging, randomId());
    try {
      return await use(path);
    } finally {
      await rm(path, { recursive: true, force: true }).catch(() => undefined);
    }
  }
}
