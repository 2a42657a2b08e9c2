import { Refusal } from '#libs/errors';
import { type Email, type Name, nameSchema } from '#libs/names';
import type { Profile, Store, UserInfo } from '#libs/store';
import { OPERATOR } from './actor.js';
import { cleanProfile } from './details.js';

type NewUser = { uid: Name; email: Email; admin: boolean } & Partial<Profile>;

/** An account of this name would own every user.perm. */
const RESERVED_NAME = 'user';

export function nameTaken(name: Name): Refusal {
  return new Refusal('conflict', `The name ${name} is taken. Choose another.`);
}

/** Users and teams share one set of names. */
export async function claimName(store: Store, name: Name, claimant: Email | Name): Promise<void> {
  const free =
    name.toLowerCase() !== RESERVED_NAME && (await store.users.claimName(name, claimant));
  if (!free) throw nameTaken(name);
}

/** The user whose name was typed, in any letter case. */
export async function userNamed(store: Store, text: string): Promise<UserInfo> {
  const typed = nameSchema.safeParse(text.trim()).data;
  const name = typed && (await store.users.spelling(typed));
  const user = name && (await store.users.find(name));
  if (user) return user;
  throw new Refusal('invalid', `There is no user named ${JSON.stringify(text.trim())}.`);
}

/** Makes users with create-once steps alone, so that it needs no Redis and wins or loses any race cleanly. */
export class Users {
  constructor(private readonly store: Store) {}

  /** As the operator. */
  async add(request: NewUser): Promise<UserInfo> {
    const user = await this.create(request);
    const data = user.admin ? ['create', 'administrator'] : ['create'];
    await this.store.accountLogs.addSiteAction(OPERATOR.user, 'info', { name: user.uid }, ...data);
    return user;
  }

  /** Each step may be repeated, so the same call completes an account that a crash left half made. */
  async create(request: NewUser): Promise<UserInfo> {
    const { uid, email, admin } = request;
    const { store } = this;
    const user = { uid, emails: [email], guests: [], ...cleanProfile(request), admin };
    await claimName(store, uid, email);
    if (await store.users.find(uid)) throw nameTaken(uid);
    if (!(await store.emails.claim(email, uid))) {
      await store.users.releaseName(uid);
      throw new Refusal('conflict', `${email} belongs to another account.`);
    }
    if (!(await store.users.add(user))) throw nameTaken(uid);
    if (admin) await store.admin.claimFirstAdministrator(uid);
    return user;
  }
}
