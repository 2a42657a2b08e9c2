import { type Actor, type Credentials, requireAdministrator, userNamed } from '#libs/accounts';
import { messageOf, Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import type { Name } from '#libs/names';
import type { Store, UserInfo } from '#libs/store';
import type { AuditLog } from './audit-log.js';
import { type PeopleQuery, Roster } from './roster.js';

const PAGE_LENGTH = 25;

export interface PeoplePage {
  users: (UserInfo | { uid: Name; fault: string })[];
  /** Of those that match. */
  total: number;
  /** From 1. */
  page: number;
  pages: number;
}

const isInOffice = (user: UserInfo | null): boolean => !!user?.admin && !user.blocked;

/** Users, as an administrator finds and changes them. */
export class People {
  private readonly roster: Roster;

  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
    private readonly credentials: Pick<Credentials, 'removeAllBrowsers'>,
    private readonly audit: AuditLog,
  ) {
    this.roster = new Roster(store);
  }

  async list(actor: Actor, query: PeopleQuery, wanted = 1): Promise<PeoplePage> {
    requireAdministrator(actor);
    const names = await this.roster.find(query);
    const pages = Math.max(1, Math.ceil(names.length / PAGE_LENGTH));
    const page = Math.min(pages, Math.max(1, Math.floor(wanted) || 1));
    const users = await Promise.all(
      names
        .slice((page - 1) * PAGE_LENGTH, page * PAGE_LENGTH)
        .map((uid) =>
          this.store.users.find(uid).catch((error: unknown) => ({ uid, fault: messageOf(error) })),
        ),
    );
    return { users: users.filter((user) => user !== null), total: names.length, page, pages };
  }

  /** For what outlasts the request that checked. */
  async isAdministrator(uid: Name): Promise<boolean> {
    return isInOffice(await this.store.users.find(uid));
  }

  async setAdministrator(actor: Actor, name: string, admin: boolean): Promise<Name> {
    requireAdministrator(actor);
    const { uid } = await userNamed(this.store, name);
    // The first administrator could take the office back with a link that is left over.
    if (!admin) await this.store.admin.removeSetupKeys();
    if (await this.change(actor, uid, 'admin', admin))
      await this.audit.recordForUser(actor, uid, admin ? 'administrator' : 'not-administrator');
    return uid;
  }

  async setBlocked(actor: Actor, name: string, blocked: boolean): Promise<Name> {
    requireAdministrator(actor);
    const { uid } = await userNamed(this.store, name);
    if (blocked && uid === actor.user) throw new Refusal('invalid', 'You cannot block yourself.');
    if (!(await this.change(actor, uid, 'blocked', blocked))) return uid;
    // The record alone shuts them out. This keeps their sessions from coming back with an unblock.
    if (blocked) await this.credentials.removeAllBrowsers(uid);
    await this.audit.recordForUser(actor, uid, blocked ? 'block' : 'unblock');
    return uid;
  }

  /** One at a time, or two administrators could unmake each other. False where it was so already. */
  private change(
    actor: Actor,
    uid: Name,
    field: 'admin' | 'blocked',
    value: boolean,
  ): Promise<boolean> {
    return this.locks.hold('administrators', () =>
      this.locks.hold(`user:${uid}`, async () => {
        const user = await userNamed(this.store, uid);
        if (!!user[field] === value) return false;
        const changed = { ...user, [field]: value };
        if (isInOffice(user) && !isInOffice(changed) && !(await this.hasOther(uid, actor)))
          throw new Refusal('invalid', `${uid} is the last administrator. Make another first.`);
        await this.store.users.update(changed);
        return true;
      }),
    );
  }

  /** Whether the site has an administrator besides `uid`, by the records as they are now. */
  private async hasOther(uid: Name, actor: Actor): Promise<boolean> {
    for (const other of [actor.user, ...(await this.roster.find({ group: 'administrators' }))])
      if (other !== uid && (await this.isAdministrator(other))) return true;
    return false;
  }
}
