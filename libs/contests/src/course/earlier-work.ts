import type { Name } from '#libs/names';
import { participantOf } from '#libs/projects';
import type { Ledger, Participant, Plan, Store } from '#libs/store';

/** Reads in flight at once, each of which holds a descriptor. */
const BATCH = 32;

export async function* inBatches<T, R>(
  items: readonly T[],
  read: (item: T) => Promise<R>,
): AsyncGenerator<R> {
  for (let start = 0; start < items.length; start += BATCH)
    yield* await Promise.all(items.slice(start, start + BATCH).map(read));
}

/**
 * A place is tied to its account by a submit. Those who submitted only before they were on the
 * roster have no account yet, and get theirs here, by address.
 */
export async function withEarlierWork(
  store: Store,
  { plan, ledger }: { plan: Plan; ledger: Ledger },
  students: Participant[],
): Promise<Participant[]> {
  const addresses = students.flatMap(({ account, email }) => (!account && email) || []);
  if (addresses.length === 0) return students;
  const submitters = new Set<Name>();
  for (const { account } of ledger.entries.values()) submitters.add(account);
  let untied = [...submitters].filter((name) => plan.withAccount(name)?.isDropped !== false);
  // Either side may be thousands, as with last year's class, and each costs a read.
  if (untied.length > addresses.length) {
    const owners = new Set<Name | null>();
    for await (const owner of inBatches(addresses, (email) => store.emails.owner(email)))
      owners.add(owner);
    untied = untied.filter((name) => owners.has(name));
  }
  const accounts = new Map<string | undefined, Name>();
  const placeOf = async (name: Name): Promise<[string | undefined, Name]> => [
    (await participantOf(store, plan, name))?.id,
    name,
  ];
  for await (const [id, name] of inBatches(untied, placeOf)) accounts.set(id, name);
  return students.map((one) => ({ ...one, account: one.account ?? accounts.get(one.id) ?? null }));
}
