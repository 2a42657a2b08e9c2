import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { Name } from '#libs/names';
import { type AccountKey, lineOf } from './account-logs.js';
import { contentOf, ifPresent, sizeOf } from './disk.js';
import { type Paths, type ProblemKey, within, type WorkspaceKey } from './paths.js';
import { streamFile } from './reading.js';
import type { Writer } from './writer.js';

/** One line of an +actions+ log, less its time. */
export interface Action {
  account: Name;
  type: string;
  project: Name | null;
  /** Of a problem or, for the types that are about lists, of a list. */
  name: Name | null;
  data?: string[];
}

export type LogKey =
  | { of: 'account'; account: Name }
  | { of: 'workspace'; workspace: WorkspaceKey }
  | { of: 'project'; project: Name }
  | ({ of: 'problem' } & ProblemKey)
  /** Changes to one account, or to any. */
  | { of: 'administration'; account: AccountKey | null };

/** A log as long as it was when it was opened. */
export interface LogFile {
  size: number;
  /** From `start` up to, but without, `end`. */
  read(start: number, end: number): Promise<Buffer>;
}

const LOG = '+actions+';
const STATISTICS = '+statistics+';
/** Ends a line that a crash cut short. It is ASCII's "cancel", and readers skip what it follows. */
const TORN = '\x18\n';

/** The +actions+ logs, and the statistics that are kept of a problem's. */
export class ActionStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /**
   * Makes no directory but an account's: a log whose directory is missing gets no line.
   * Not synced, and atomic only on a local disk, so callers try to hold a lock.
   */
  async add(logs: readonly LogKey[], action: Action): Promise<void> {
    const { account, type, project, name, data = [] } = action;
    const line = lineOf(account, type, project ?? '-', name ?? '-', ...data);
    for (const log of logs) {
      if (log.of === 'account') await this.writer.makeDirectory(this.directoryOf(log));
      const handle = await ifPresent(open(join(this.directoryOf(log), LOG), 'a+'));
      if (!handle) continue;
      try {
        const { size } = await handle.stat();
        const last = Buffer.from('\n');
        if (size > 0) await handle.read(last, 0, 1, size - 1);
        await handle.appendFile(last.toString() === '\n' ? line : TORN + line);
      } finally {
        await handle.close();
      }
    }
  }

  /** A missing log is an empty one. */
  async open(log: LogKey): Promise<LogFile> {
    const path = join(this.directoryOf(log), LOG);
    const collect = (start: number, end: number): Promise<Buffer> =>
      buffer(streamFile(path, { start, end: end - 1 }));
    return {
      size: await sizeOf(path),
      read: async (start, end) =>
        (start < end ? await ifPresent(collect(start, end)) : null) ?? Buffer.alloc(0),
    };
  }

  /** All of these can be made again from the log, so none is synced. */
  readSnapshot(key: ProblemKey): Promise<Buffer | null> {
    return contentOf(this.statisticsPath(key, 'snapshot'));
  }

  writeSnapshot(key: ProblemKey, snapshot: unknown): Promise<void> {
    return this.writer.replaceUnsynced(
      this.statisticsPath(key, 'snapshot'),
      JSON.stringify(snapshot),
    );
  }

  /**
   * Whether the line at `offset` is the account's first of its kind. Asking again gives the same
   * answer, so lines that are folded twice are counted once.
   */
  async isFirst(
    key: ProblemKey,
    kind: 'tried' | 'solved',
    account: Name,
    offset: number,
  ): Promise<boolean> {
    const path = this.statisticsPath(key, join(kind, account));
    const known = (await contentOf(path))?.toString();
    if (known) return Number(known) === offset;
    await this.writer.replaceUnsynced(path, String(offset));
    return true;
  }

  clearStatistics(key: ProblemKey): Promise<void> {
    return this.writer.removeTree(join(this.directoryOf({ ...key, of: 'problem' }), STATISTICS));
  }

  private statisticsPath(key: ProblemKey, name: string): string {
    return within(join(this.directoryOf({ ...key, of: 'problem' }), STATISTICS), name);
  }

  private directoryOf(log: LogKey): string {
    switch (log.of) {
      case 'account':
        return this.paths.account(log.account);
      case 'workspace':
        return this.paths.workspace(log.workspace);
      case 'project':
        return this.paths.scope([log.project]);
      case 'problem':
        return this.paths.scope([log.project, log.problem]);
      case 'administration':
        return log.account ? this.paths[log.account.kind](log.account.name) : this.paths.admin();
    }
  }
}
