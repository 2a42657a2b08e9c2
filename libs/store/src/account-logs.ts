import { join } from 'node:path';
import { type Email, formatTime, type Name } from '#libs/names';
import { ifPresent } from './disk.js';
import type { Paths } from './paths.js';
import { exists } from './reading.js';
import type { Writer } from './writer.js';

export interface AccountKey {
  kind: 'user' | 'team';
  name: Name;
}

/** Whatever the fields hold, a line stays one line of that many words. */
export function lineOf(...fields: string[]): string {
  const words = fields.map((field) => field.trim().replace(/[\s\p{Cc}]+/gu, ';') || '-');
  return `${formatTime(new Date())} ${words.join(' ')}\n`;
}

/** The logs under admin/. Callers hold a lock, since NFS has no atomic append. */
export class AccountLogs {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  addLogin(
    account: AccountKey,
    uid: Name,
    login: { email: Email; ip: string; agent: string },
  ): Promise<void> {
    const browser = login.agent.replace(/\([^)]*\)/g, '');
    return this.writer.append(
      this.loginPath(account, uid, true),
      lineOf(login.email, login.ip, browser),
    );
  }

  hasLoggedIn(account: AccountKey, uid: Name): Promise<boolean> {
    return exists(this.loginPath(account, uid, true));
  }

  /** Renames UID.login to UID.inactive, or back. */
  async setActive(account: AccountKey, uid: Name, active: boolean): Promise<void> {
    const [from, to] = [
      this.loginPath(account, uid, !active),
      this.loginPath(account, uid, active),
    ];
    await ifPresent(this.writer.move(from, to));
  }

  /** Logs that the user `by` changed an account, for the site and for that account. */
  async addAction(by: Name, account: AccountKey, ...data: string[]): Promise<void> {
    const line = lineOf(by, 'info', '-', account.name, ...data);
    for (const directory of [this.paths.admin(), this.directoryOf(account)]) {
      await this.writer.append(join(directory, '+actions+'), line);
    }
  }

  /** A line for the site's log alone. */
  addSiteAction(
    by: Name,
    type: string,
    about: { project?: Name | null; name?: Name },
    ...data: string[]
  ): Promise<void> {
    return this.writer.append(
      join(this.paths.admin(), '+actions+'),
      lineOf(by, type, about.project ?? '-', about.name ?? '-', ...data),
    );
  }

  private directoryOf({ kind, name }: AccountKey): string {
    return this.paths[kind](name);
  }

  private loginPath(account: AccountKey, uid: Name, active: boolean): string {
    return join(this.directoryOf(account), `${uid}.${active ? 'login' : 'inactive'}`);
  }
}
