import { appendFile, link, mkdir, rename, rm, stat, unlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { hasCode } from '#libs/errors';
import { randomId } from '#libs/names';
import { ifPresent, list, statusOf } from './disk.js';
import { type Content, Draft } from './draft.js';
import { makeDirectories, publish, sync } from './syncing.js';

export function recordText(record: unknown): string {
  return `${JSON.stringify(record, null, 2)}\n`;
}

/** Most often it has been renamed away, or is one file. */
async function removeLeftover(path: string): Promise<void> {
  const status = await statusOf(path);
  if (status)
    await (status.isDirectory() ? rm(path, { recursive: true, force: true }) : unlink(path));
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
    return this.scratch(async (directory) => {
      const draft = new Draft(directory);
      try {
        return await build(draft);
      } finally {
        await draft.settle();
      }
    });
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
      const status = await statusOf(path);
      if (status && status.mtimeMs < time) await this.removeTree(path);
    }
  }

  private async staged<T>(use: (path: string) => Promise<T>): Promise<T> {
    const path = join(this.staging, randomId());
    try {
      return await use(path);
    } finally {
      await removeLeftover(path).catch(() => undefined);
    }
  }
}
