import type { Name } from '#libs/names';
import { participantOf } from '#libs/projects';
import { inBatches, type Ledger, type Participant, type Plan, type Store } from '#libs/store';

/**
 * A place is tied to its account by a submit. Those who submitted only before they were on the
 * roster have no account yet, and get theirs here, by address.
 */
export async function withEarlierWork(
  store: Store,
  { plan, ledger }: { plan: Plan; ledger: Ledger },
  students: readonly Participant[],
): Promise<readonly Participant[]> {
  const addresses = students.flatMap(({ account, email }) => (!account && email) || []);
  if (addresses.length === 0) return students;
  const submitters = new Set<Name>();
  for (const { account } of ledger.entries.values()) submitters.add(account);
  let untied = [...submitters].filter((name) => plan.withAccount(name)?.isDropped !== false);
  // Either side may be thousands, as with last year's class, and each costs a read.
  if (untied.length > addresses.length) {
    const owners = new Set(await inBatches(addresses, (email) => store.emails.owner(email)));
    untied = untied.filter((name) => owners.has(name));
  }
  const places = await inBatches(untied, (name) => participantOf(store, plan, name));
  const accounts = new Map(places.map((place, index) => [place?.id, untied[index]]));
  return students.map((one) => ({ ...one, account: one.account ?? accounts.get(one.id) ?? null }));
}
