import { join } from 'node:path';
import type { Name } from '#libs/names';
import { lineOf } from './account-logs.js';
import type { Paths } from './paths.js';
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

/** The +actions+ logs of accounts, projects and problems. */
export class ActionStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  async add({ account, type, project, name, data = [] }: Action): Promise<void> {
    const line = lineOf(account, type, project ?? '-', name ?? '-', ...data);
    await this.writer.appendUnsynced(join(this.paths.account(account), '+actions+'), line);
  }
}
