/* One account has one place, and an address is in one place. */
import { Refusal } from '#libs/errors';
import type { Email, Name } from '#libs/names';
import { isContest } from '#libs/projects';
import type { Participant, Plan, PlanChange, Store } from '#libs/store';

/** What the site knows of a user or a team. */
export interface Holder {
  account: Name;
  fullName: string;
  emails: Email[];
}

/** Reads in flight at once, each of which holds a descriptor. */
const BATCH = 32;

export const takesTeams = (plan: Plan): boolean =>
  isContest(plan) && plan.settings.entrants === 'teams';

export const placed = (participant: Participant): PlanChange => ({
  type: 'participant',
  participant,
});

export const inOrder = new Intl.Collator('en', { numeric: true }).compare;

export function rosterSections(plan: Plan): string[] {
  const sections = new Set([...plan.sittings.values()].flatMap((sitting) => sitting.sections));
  for (const { section, isDropped } of plan.participants.values())
    if (section && !isDropped) sections.add(section);
  return [...sections].sort(inOrder);
}

/** Each call gives a new place, with the next ID. */
export function newPlaces(plan: Plan): () => Participant {
  let last = 0;
  for (const id of plan.participants.keys()) last = Math.max(last, Number(id));
  return () => ({
    id: String(++last),
    role: 'solver',
    name: '',
    email: null,
    account: null,
    section: '',
    columns: [],
    isDropped: false,
  });
}

export const nameOf = ({ account, fullName }: Holder): string =>
  /\S@\S/.test(fullName) ? account : fullName.trim() || account;

/** A contestant's name may be shown to the world, and so is never an address. */
export function defaultName(plan: Plan, place: Participant, holder: Holder | null): string {
  if (holder) return nameOf(holder);
  return isContest(plan) || !place.email ? `Contestant ${place.id}` : place.email;
}

export async function userHolder(store: Store, account: Name | null): Promise<Holder | null> {
  const user = account && (await store.users.find(account));
  return user && { account: user.uid, fullName: user.full_name, emails: user.emails };
}

export async function teamHolder(store: Store, account: Name | null): Promise<Holder | null> {
  const team = account && (await store.teams.find(account));
  return team && { account: team.uid, fullName: team.full_name, emails: [] };
}

/** The user of each address that has one. */
export async function holdersOf(store: Store, emails: Email[]): Promise<Map<Email, Holder>> {
  const holders = new Map<Email, Holder>();
  for (let start = 0; start < emails.length; start += BATCH) {
    const reads = emails.slice(start, start + BATCH).map(async (email) => {
      const holder = await userHolder(store, await store.emails.owner(email));
      if (holder) holders.set(email, holder);
    });
    await Promise.all(reads);
  }
  return holders;
}

/** The place that an account has or had, by its name or by an address that waits for it. */
export function placeOfHolder(plan: Plan, { account, emails }: Holder): Participant | undefined {
  const waiting = emails.map((email) => plan.withEmail(email)).filter((at) => at?.account === null);
  const places = [plan.withAccount(account), ...waiting];
  return places.find((place) => place?.isDropped === false) ?? places.find(Boolean);
}

/** Why `place` cannot stand beside the others, if it cannot. `holder` has its account or its address. */
export function clashOf(plan: Plan, place: Participant, holder: Holder | null): string | null {
  const { id, email, account } = place;
  const named = (other: Participant): string =>
    other.isDropped ? `${other.name}, who was dropped` : other.name;
  const sameEmail = email && plan.withEmail(email);
  if (sameEmail && sameEmail.id !== id) return `${email} is the address of ${named(sameEmail)}.`;
  if (!holder || place.isDropped || (account && account !== holder.account)) return null;
  const other = placeOfHolder(plan, holder);
  if (!other || other.id === id || other.isDropped) return null;
  return `${email ?? holder.account} belongs to an account that is listed already, as ${other.name}.`;
}

export function requireNoClash(plan: Plan, place: Participant, holder: Holder | null): void {
  const clash = clashOf(plan, place, holder);
  if (clash) throw new Refusal('conflict', `${clash} Nothing was changed.`);
}

/** The account of a place: the one that it has, or else the holder's, unless that is tied elsewhere. */
export function accountFor(plan: Plan, place: Participant, holder: Holder | null): Name | null {
  return place.account ?? (holder && !plan.withAccount(holder.account) ? holder.account : null);
}
