import { z } from 'zod';
import { emailSchema, nameSchema, randomId, sha256 } from '#libs/names';
import type { UserInfo } from '#libs/store';
import type { Actor } from './actor.js';
import type { AccountContext } from './context.js';
import { type Role, standingOf } from './standing.js';

/** After this the browser's ticket starts a new session, unnoticed. */
export const SESSION_SECONDS = 24 * 3600;

const sessionSchema = z.object({
  email: emailSchema,
  account: nameSchema,
  user: nameSchema,
  browser: z.string(),
  ip: z.string(),
  startedAt: z.number(),
});
export type Session = z.infer<typeof sessionSchema>;

/** A session, checked against the accounts as they are now. */
export interface Visit {
  session: Session;
  actor: Actor;
  person: UserInfo;
  role: Role;
  /** Of a team: its read-write member, if it has one. */
  readWriteMember: string | null;
  /** A secret of this browser in this account, which outlasts its sessions. */
  formKey: string;
}

export type Lookup =
  | { state: 'valid'; visit: Visit }
  | { state: 'superseded'; session: Session }
  /** No session, or one of another IP address. A ticket may start another. */
  | { state: 'absent' | 'moved' };

/** Sessions live in Redis, under a hash of their ID, so that any gateway serves any request. */
export class Sessions {
  constructor(private readonly context: AccountContext) {}

  /** Returns the new session's ID. Any other session of this user in this account is over. */
  async start(session: Session): Promise<string> {
    const id = randomId();
    const { redis } = this.context.shared;
    await Promise.all([
      redis.set(this.keyOf(id), JSON.stringify(session), 'EX', SESSION_SECONDS),
      redis.set(this.newestKeyOf(session), sha256(id), 'EX', SESSION_SECONDS),
    ]);
    return id;
  }

  async end(id: string): Promise<void> {
    await this.context.shared.redis.del(this.keyOf(id));
  }

  async look(id: string | undefined, ip: string): Promise<Lookup> {
    const { shared, store, settings } = this.context;
    const stored = id && (await shared.redis.get(this.keyOf(id)));
    if (!id || !stored) return { state: 'absent' };
    const session = sessionSchema.parse(JSON.parse(stored));
    const [newest, browser, standing] = await Promise.all([
      shared.redis.get(this.newestKeyOf(session)),
      store.credentials.browsersOf(session.user).get(session.browser),
      standingOf(store, session.user, session.account),
    ]);
    if (!browser || !standing?.person.emails.includes(session.email)) return { state: 'absent' };
    if (newest !== sha256(id)) return { state: 'superseded', session };
    if (settings.EPM_CHECK_IP === 'on' && session.ip !== ip) return { state: 'moved' };

    const { person, role } = standing;
    const { account, user } = session;
    const readWriteMember = role === 'member' ? await store.teams.readWriteMember(account) : null;
    const admin = role === 'self' && person.admin;
    const actor = {
      account,
      user,
      admin,
      isGuest: role === 'guest',
      readOnly: role !== 'self' && readWriteMember !== user,
    };
    const formKey = this.context.sign('forms', session.browser, account);
    return { state: 'valid', visit: { session, actor, person, role, readWriteMember, formKey } };
  }

  private keyOf(id: string): string {
    return `${this.context.shared.prefix}:session:${sha256(id)}`;
  }

  private newestKeyOf({ account, user }: Session): string {
    return `${this.context.shared.prefix}:newest-session:${account}:${user}`;
  }
}
