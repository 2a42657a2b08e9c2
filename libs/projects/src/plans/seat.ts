import type { Name } from '#libs/names';
import type { Participant, Plan, Store } from '#libs/store';

/** A project's plan, and an account's place in it if it has one. */
export interface Seat {
  plan: Plan;
  participant: Participant | undefined;
}

/** By its name, or else by an address of its that no account has been tied to yet. */
export async function participantOf(
  store: Store,
  plan: Plan,
  account: Name,
): Promise<Participant | undefined> {
  const tied = plan.withAccount(account);
  if (tied && !tied.isDropped) return tied;
  const { emails = [] } = (await store.users.find(account)) ?? {};
  // Another request of the account's may have taken the place during that read.
  const untied = emails.map((email) => plan.withEmail(email)).filter((place) => !place?.account);
  return [plan.withAccount(account), ...untied].find((place) => place && !place.isDropped);
}

export async function seatIn(store: Store, project: Name, account: Name): Promise<Seat | null> {
  const plan = await store.plans.of(project);
  return plan && { plan, participant: await participantOf(store, plan, account) };
}

/** Ties a place that was found by address to the account, for good. */
export async function takeSeat(store: Store, project: Name, account: Name): Promise<void> {
  await store.plans.change(project, account, async (plan) => {
    const participant = plan && (await participantOf(store, plan, account));
    if (participant?.account !== null) return [];
    // An account has one place, so it leaves one from which it was dropped.
    const left = plan?.withAccount(account);
    const places = [...(left ? [{ ...left, account: null }] : []), { ...participant, account }];
    return places.map((place) => ({ type: 'participant', participant: place }));
  });
}
