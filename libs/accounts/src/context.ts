import { createHmac } from 'node:crypto';
import { Locks, type SharedState } from '#libs/jobs';
import type { Name } from '#libs/names';
import type { Settings } from '#libs/runtime';
import type { AccountKey, Store, Tie, UserInfo } from '#libs/store';
import type { Mailer } from './mail/mailer.js';

/**
 * What the services of accounts share. Locks nest only in this order: ticket, address, team, user,
 * then the lists and logs that are locked here.
 */
export class AccountContext {
  readonly locks: Locks;

  constructor(
    readonly store: Store,
    readonly shared: SharedState,
    readonly settings: Settings,
    readonly mailer: Mailer,
    private readonly secret: string,
  ) {
    this.locks = new Locks(shared);
  }

  /** A value that only this site can work out from the parts. */
  sign(...parts: string[]): string {
    return createHmac('sha256', this.secret)
      .update(JSON.stringify(parts))
      .digest('hex')
      .slice(0, 32);
  }

  /** Applies `change` to the user's record as it is now, and logs `action`. */
  async editUser(
    uid: Name,
    action: string[],
    change: (user: UserInfo) => Promise<UserInfo> | UserInfo,
  ): Promise<void> {
    await this.locks.hold(`user:${uid}`, async () => {
      const user = await this.store.users.find(uid);
      if (!user) throw new Error(`The user ${uid} is missing`);
      await this.store.users.update(await change(user));
    });
    await this.logAction(uid, { kind: 'user', name: uid }, ...action);
  }

  /** These lists only say where to look: the other account's record decides. */
  setTie(uid: Name, tie: Tie, account: Name, tied: boolean): Promise<void> {
    return this.locks.hold(`ties:${uid}`, async () => {
      const others = (await this.store.users.ties(uid, tie)).filter((name) => name !== account);
      await this.store.users.setTies(uid, tie, tied ? [...others, account].sort() : others);
    });
  }

  logAction(by: Name, account: AccountKey, ...data: string[]): Promise<void> {
    return this.locks.hold('actions', () => this.store.accountLogs.addAction(by, account, ...data));
  }
}
