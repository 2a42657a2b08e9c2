import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { type Email, formatTime, type Name, parseTime } from '#libs/names';
import { ifPresent, sizeOf } from './disk.js';
import type { Paths } from './paths.js';
import { exists, streamFile } from './reading.js';
import type { Writer } from './writer.js';

export interface AccountKey {
  kind: 'user' | 'team';
  name: Name;
}

/** A line of a UID.login. */
export interface Login {
  time: Date;
  email: string;
  ip: string;
  browser: string;
}

/** Some hundreds of lines. */
const LOGIN_TAIL_BYTES = 64 * 1024;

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

  /** The end of a login log, the newest first. */
  async recentLogins(account: AccountKey, uid: Name): Promise<Login[]> {
    const path = this.loginPath(account, uid, true);
    const size = await sizeOf(path);
    const range = { start: Math.max(0, size - LOGIN_TAIL_BYTES), end: size };
    const tail = (await ifPresent(buffer(streamFile(path, range))))?.toString() ?? '';
    const lines = tail.split('\n').slice(range.start > 0 ? 1 : 0);
    return lines.reverse().flatMap((line) => {
      const [at = '', email, ip, browser] = line.split(' ');
      const time = parseTime(at);
      return time && email && ip && browser ? { time, email, ip, browser } : [];
    });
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
