/* Adding people by hand. */
import { Refusal } from '#libs/errors';
import { type Email, emailSchema, nameSchema } from '#libs/names';
import { addressIn, givenNameFirst, mailboxesIn } from '#libs/rosters';
import type { Participant, Plan, Store } from '#libs/store';
import {
  accountFor,
  defaultName,
  type Holder,
  newPlaces,
  placeOfHolder,
  requireNoClash,
  takesTeams,
  teamHolder,
  userHolder,
} from './places.js';

const MAX_AT_ONCE = 2000;
const FAULTS_SHOWN = 5;

export interface Newcomer {
  name: string;
  /** Only one that was typed: naming an account must not give its address away. */
  email: Email | null;
  holder: Holder | null;
}

/** A string is the reason why the word names nobody. */
async function lookUp(store: Store, plan: Plan, word: string): Promise<Newcomer | string> {
  const typed = nameSchema.safeParse(word).data;
  const account = typed ? await store.users.spelling(typed) : null;
  const [user, team] = await Promise.all([userHolder(store, account), teamHolder(store, account)]);
  const said = JSON.stringify(word.slice(0, 100));
  if (takesTeams(plan)) {
    if (team) return { name: '', email: null, holder: team };
    return user ? `${said} is a user, and not a team.` : `No team has the name ${said}.`;
  }
  if (user) return { name: '', email: null, holder: user };
  if (team) return `${said} is a team, and this ${plan.settings.kind} is for individuals.`;
  if (!word.includes('@')) return `No user has the name ${said}.`;
  const email = addressIn(word) ?? emailSchema.safeParse(word).data;
  const holder = email ? await userHolder(store, await store.emails.owner(email)) : null;
  return email && (holder || addressIn(word))
    ? { name: '', email, holder }
    : `${said} is not an email address.`;
}

/** Reads account names, addresses and "Name <address>", and refuses them all if one is wrong. */
export async function newcomersIn(store: Store, plan: Plan, text: string): Promise<Newcomer[]> {
  const mailboxes = text.split('\n').flatMap(mailboxesIn);
  if (mailboxes.length === 0 || mailboxes.length > MAX_AT_ONCE)
    throw new Refusal('invalid', `Name from 1 to ${MAX_AT_ONCE} to add.`);
  const [newcomers, faults] = [[] as Newcomer[], [] as string[]];
  for (const { name, address } of mailboxes) {
    const found = await lookUp(store, plan, address);
    if (typeof found === 'string') faults.push(found);
    else newcomers.push({ ...found, name: givenNameFirst(name).slice(0, 100) });
  }
  if (faults.length === 0) return newcomers;
  const more =
    faults.length > FAULTS_SHOWN ? [`${faults.length - FAULTS_SHOWN} more are wrong.`] : [];
  const causes = [...faults.slice(0, FAULTS_SHOWN), ...more].join(' ');
  throw new Refusal('invalid', `${causes} Nobody was added.`);
}

/** The places to write. Whoever is listed already stays as they are, unless they are to assist. */
export function placeNewcomers(
  plan: Plan,
  newcomers: Newcomer[],
  { role, section }: Pick<Participant, 'role' | 'section'>,
): Participant[] {
  const newPlace = newPlaces(plan);
  const seen = new Set<string | null | undefined>();
  return newcomers.flatMap(({ name, email, holder }) => {
    const before = (email && plan.withEmail(email)) ?? (holder && placeOfHolder(plan, holder));
    const key = before?.id ?? holder?.account ?? email;
    if (seen.has(key)) return [];
    seen.add(key);
    if (before && !before.isDropped && (role === 'solver' || before.role === role)) return [];
    const base = before ?? newPlace();
    const place = { ...base, role, section: section || base.section, isDropped: false };
    place.email ??= email;
    place.account = accountFor(plan, place, holder);
    place.name = name || base.name || defaultName(plan, place, holder);
    requireNoClash(plan, place, holder);
    return [place];
  });
}
