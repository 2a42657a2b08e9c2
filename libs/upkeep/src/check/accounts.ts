import { checkBlocking } from '#libs/accounts';
import { messageOf } from '#libs/errors';
import type { Email, Name } from '#libs/names';
import type { Store, Subject, SubjectOf, UserInfo } from '#libs/store';
import { decodeText } from '#libs/text';
import { BY_REPAIR, type Finding, FROM_BACKUP } from './finding.js';

/** For a record that another is compared with. A damaged one is reported in its own turn. */
const DAMAGED = Symbol('damaged');
const orDamaged = <T>(reading: Promise<T>): Promise<T | typeof DAMAGED> =>
  reading.catch(() => DAMAGED);

async function checkName(
  store: Store,
  path: string,
  name: Name,
  claimant: Email | Name,
): Promise<Finding[]> {
  const claimed = await store.users.spelling(name);
  if (claimed === name) return [];
  if (claimed) {
    const remedy = `Correct the first word of the name's file in admin/names, if there is no account ${claimed}.`;
    return [{ path, cause: `Its name is claimed by ${claimed}.`, remedy }];
  }
  const cause = 'Its name is not claimed in admin/names, so another account could take it.';
  return [{ path, cause, remedy: BY_REPAIR, repair: () => store.users.claimName(name, claimant) }];
}

async function checkAddressOf(
  store: Store,
  path: string,
  uid: Name,
  email: Email,
): Promise<Finding[]> {
  const { emails, users } = store;
  const owner = await orDamaged(emails.owner(email));
  if (owner === uid || owner === DAMAGED) return [];
  // An address is released just before it is struck from its user's record.
  const common = { path, mayPass: true };
  if (!owner) {
    const cause = `Its address ${email} is not claimed in admin/owners, so it signs nobody in.`;
    return [{ ...common, cause, remedy: BY_REPAIR, repair: () => emails.claim(email, uid) }];
  }
  async function undo(): Promise<void> {
    const user = (await users.find(uid)) as UserInfo;
    await users.update({ ...user, emails: user.emails.filter((kept) => kept !== email) });
  }
  const remedy = 'Take the address out of the record of the one whose it is not.';
  return [{ ...common, cause: `Its address ${email} belongs to ${owner}.`, remedy, undo }];
}

/** A directory is made just before its record. */
const noRecord = ({ path, name }: SubjectOf<'user' | 'team'>): Finding => ({
  path,
  cause: `It has no ${name}.info.`,
  remedy: FROM_BACKUP,
  mayPass: true,
});

export async function checkUser(store: Store, subject: SubjectOf<'user'>): Promise<Finding[]> {
  const { path, name } = subject;
  const user = await store.users.find(name);
  if (!user) return (await store.volume.files(subject)).length > 0 ? [noRecord(subject)] : [];
  if (user.uid !== name)
    return [{ path, cause: `Its record is that of ${user.uid}.`, remedy: FROM_BACKUP }];
  const findings = await checkName(store, path, name, user.emails[0] ?? name);
  for (const email of user.emails)
    findings.push(...(await checkAddressOf(store, path, name, email)));
  for (const tie of ['manager', 'member', 'guest'] as const) {
    if ((await orDamaged(store.users.ties(name, tie))) !== DAMAGED) continue;
    const cause = 'It holds something other than the names of accounts.';
    findings.push({ path: store.volume.shownFile(subject, tie), cause, remedy: FROM_BACKUP });
  }
  return findings;
}

export async function checkTeam(store: Store, subject: SubjectOf<'team'>): Promise<Finding[]> {
  const { path, name } = subject;
  const team = await store.teams.find(name);
  if (!team) return (await store.volume.files(subject)).length > 0 ? [noRecord(subject)] : [];
  const findings = await checkName(store, path, name, team.sponsor);
  for (const uid of new Set([team.manager, ...team.members.map(({ uid }) => uid)])) {
    if (!uid || (await orDamaged(store.users.find(uid)))) continue;
    const cause = `It names the user ${uid}, who is missing.`;
    findings.push({ path, cause, remedy: 'Copy that user back from a backup.' });
  }
  return findings;
}

export async function checkNameClaim(
  store: Store,
  { path, name }: SubjectOf<'name-claim'>,
): Promise<Finding[]> {
  const { users, teams } = store;
  const claimed = await users.spelling(name);
  if (!claimed) return [{ path, cause: 'It names no account.', remedy: `Remove it. ${BY_REPAIR}` }];
  if ((await orDamaged(users.find(claimed))) ?? (await orDamaged(teams.find(claimed)))) return [];
  const cause = `It claims the name of ${claimed}, but there is no such account.`;
  const remedy = 'Copy the account back from a backup. If it was never made, remove this file.';
  async function undo(): Promise<void> {
    // Whoever took the name would get the work of the account that is lost.
    if (claimed && (await store.workspaces.of(claimed)).length === 0) await users.releaseName(name);
  }
  return [{ path, cause, remedy, mayPass: true, undo }];
}

export async function checkAddressClaim(
  { emails, users }: Store,
  { path, email }: SubjectOf<'address-claim'>,
): Promise<Finding[]> {
  const owner = await emails.owner(email);
  if (!owner) return [{ path, cause: 'It names no user.', remedy: `Remove it. ${BY_REPAIR}` }];
  const user = await orDamaged(users.find(owner));
  if (user === DAMAGED || user?.emails.includes(email)) return [];
  const cause = `It gives ${email} to ${owner}, who ${user ? 'does not list it' : 'is missing'}.`;
  async function undo(): Promise<void> {
    const file = await emails.file(email);
    await emails.release(email);
    if (file?.form === 'pre-login') await emails.write(email, file);
  }
  const remedy =
    "Copy the user's record back from a backup, or remove this file to free the address.";
  return [{ path, cause, remedy, mayPass: true, undo }];
}

export async function checkAddress(
  { emails }: Store,
  { path, email }: SubjectOf<'address'>,
): Promise<Finding[]> {
  const file = await emails.file(email);
  const owner = await orDamaged(emails.owner(email));
  if (file?.form !== 'regular' || !owner || owner === DAMAGED || owner === file.uid) return [];
  const cause = `It names ${file.uid}, but the address belongs to ${owner}.`;
  const undo = (): Promise<void> => emails.write(email, { ...file, uid: owner });
  return [{ path, cause, remedy: `Make ${owner} its first word.`, mayPass: true, undo }];
}

export async function checkToken(
  { credentials }: Store,
  { path, name }: SubjectOf<'token'>,
): Promise<Finding[]> {
  const token = await credentials.tokens.get(name);
  if (!token || (await orDamaged(credentials.tokensOf(token.uid).get(name)))) return [];
  const cause = `This API token works, but ${token.uid} can neither see nor revoke it.`;
  return [{ path, cause, remedy: 'Remove it.', undo: () => credentials.tokens.remove(name) }];
}

export async function checkBlockingRules({ admin }: Store, { path }: Subject): Promise<Finding[]> {
  const content = await admin.read('+blocking+');
  try {
    if (content) checkBlocking(decodeText(content, '+blocking+').text);
    return [];
  } catch (error) {
    return [{ path, cause: messageOf(error), remedy: 'Correct it. Until then, sign-ins fail.' }];
  }
}

export async function checkSecret({ volume }: Store, subject: Subject): Promise<Finding[]> {
  if ((await volume.status(subject))?.bytes !== 0) return [];
  return [
    { path: subject.path, cause: 'It is empty.', remedy: 'Remove it, to have a new secret made.' },
  ];
}
