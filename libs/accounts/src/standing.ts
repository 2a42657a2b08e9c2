import type { Name } from '#libs/names';
import type { Store, UserInfo } from '#libs/store';

/** How a user stands to an account: it is their own, their team's, or their host's. */
export type Role = 'self' | 'member' | 'guest';

/** Null where the user may not enter the account. */
export async function standingOf(
  store: Store,
  uid: Name,
  account: Name,
): Promise<{ person: UserInfo; role: Role } | null> {
  const person = await store.users.find(uid);
  if (!person || person.blocked) return null;
  if (account === uid) return { person, role: 'self' };
  const [team, host] = await Promise.all([store.teams.find(account), store.users.find(account)]);
  if (team?.members.some((member) => member.uid === uid)) return { person, role: 'member' };
  return host?.guests.includes(uid) ? { person, role: 'guest' } : null;
}

/** For what outlasts its request: whether the user could still change the account's work. */
export async function mayWrite(store: Store, uid: Name, account: Name): Promise<boolean> {
  const role = (await standingOf(store, uid, account))?.role;
  return (
    role === 'self' || (role === 'member' && (await store.teams.readWriteMember(account)) === uid)
  );
}
