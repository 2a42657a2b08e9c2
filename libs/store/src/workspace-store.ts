import { lstat, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { type Name, nameSchema } from '#libs/names';
import { contentOf, ifPresent, list, statusOf } from './disk.js';
import { type Paths, within, type WorkspaceKey } from './paths.js';
import { type ByteRange, exists, readRecord, streamFile } from './reading.js';
import type { Content } from './draft.js';
import { recordText, type Writer } from './writer.js';

export interface StoredFile {
  name: string;
  bytes: number;
  /** For display, and for preferring the newer of two sources. Never for telling what is out of date. */
  savedAt: Date;
}

export const pullSchema = z.object({ version: z.number(), seesAll: z.boolean() });
/** The version of its parent that a directory last took, and whether it took every file. */
export type Pull = z.infer<typeof pullSchema>;

/** Reads PROBLEM or PROBLEM@PROJECT. */
export function workspaceKeyOf(account: Name, name: string): WorkspaceKey | null {
  const [problem, project, ...rest] = name
    .split('@')
    .map((part) => nameSchema.safeParse(part).data ?? false);
  return problem && project !== false && rest.length === 0
    ? { account, problem, project: project ?? null }
    : null;
}

/** Accounts' problem directories, and the files that their users see in them. */
export class WorkspaceStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  async of(account: Name): Promise<WorkspaceKey[]> {
    return (await list(this.paths.account(account)))
      .sort()
      .flatMap((name) => workspaceKeyOf(account, name) ?? []);
  }

  has(key: WorkspaceKey): Promise<boolean> {
    return exists(this.paths.workspace(key));
  }

  create(key: WorkspaceKey): Promise<void> {
    return this.writer.makeDirectory(this.paths.workspace(key));
  }

  remove(key: WorkspaceKey): Promise<void> {
    return this.writer.removeTree(this.paths.workspace(key));
  }

  async files(key: WorkspaceKey): Promise<StoredFile[]> {
    const files: StoredFile[] = [];
    for (const name of (await list(this.paths.workspace(key))).sort()) {
      const status = /^[+.]/.test(name) ? null : await statusOf(this.pathOf(key, name));
      if (status?.isFile()) files.push({ name, bytes: status.size, savedAt: status.mtime });
    }
    return files;
  }

  stream(key: WorkspaceKey, name: string, range?: ByteRange): AsyncIterable<Buffer> {
    return streamFile(this.pathOf(key, name), range);
  }

  write(key: WorkspaceKey, name: string, content: Content): Promise<void> {
    return this.writer.replace(this.pathOf(key, name), content);
  }

  delete(key: WorkspaceKey, name: string): Promise<boolean> {
    return this.writer.remove(this.pathOf(key, name));
  }

  /** Notes that the account has changed something, as against having had it made. */
  markAltered(key: WorkspaceKey): Promise<void> {
    return this.write(key, '+altered+', '');
  }

  /** For display only. Null where the account has changed nothing. */
  async alteredAt(key: WorkspaceKey): Promise<Date | null> {
    return (await statusOf(this.pathOf(key, '+altered+')))?.mtime ?? null;
  }

  pull(key: WorkspaceKey): Promise<Pull | null> {
    return readRecord(this.pathOf(key, '+parent+'), pullSchema);
  }

  /** `changes` is text for the directory's log of pulls. */
  async recordPull(key: WorkspaceKey, pull: Pull, changes: string): Promise<void> {
    await this.writer.appendUnsynced(this.pathOf(key, '+changes+'), changes);
    await this.writer.replaceUnsynced(this.pathOf(key, '+parent+'), recordText(pull));
  }

  async changes(key: WorkspaceKey): Promise<string> {
    return (await contentOf(this.pathOf(key, '+changes+')))?.toString() ?? '';
  }

  /** Whether the account has ever saved a file there. */
  async holdsWork(key: WorkspaceKey): Promise<boolean> {
    return (await exists(this.historyPath(key))) || (await this.files(key)).length > 0;
  }

  /** Gives a directory another parent. Its trials, which were of the old one, are dropped, and `to` is replaced. */
  async rename(from: WorkspaceKey, to: WorkspaceKey): Promise<void> {
    for (const name of ['+parent+', '+trials+'])
      await this.writer.removeTree(this.pathOf(from, name));
    await this.remove(to);
    await this.writer.move(this.paths.workspace(from), this.paths.workspace(to));
  }

  historyPath(key: WorkspaceKey): string {
    return this.pathOf(key, '+git+');
  }

  /** Of all that lies under the account's directory, history included. */
  async bytesUsedBy(account: Name): Promise<number> {
    const measure = async (directory: string): Promise<number> => {
      const entries = (await ifPresent(readdir(directory, { withFileTypes: true }))) ?? [];
      const sizes = entries.map(async (entry) => {
        const path = join(directory, entry.name);
        return entry.isDirectory() ? measure(path) : ((await ifPresent(lstat(path)))?.size ?? 0);
      });
      return (await Promise.all(sizes)).reduce((sum, size) => sum + size, 0);
    };
    return measure(this.paths.account(account));
  }

  private pathOf(key: WorkspaceKey, name: string): string {
    return within(this.paths.workspace(key), name);
  }
}
