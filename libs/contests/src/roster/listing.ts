import type { Name } from '#libs/names';
import type { Participant, Plan, Store } from '#libs/store';
import { searchFor } from '../name-search.js';
import { holdersOf, inOrder, rosterSections } from './places.js';

const PAGE_LENGTH = 50;

/** Without one of these, everyone who has not been dropped is shown. */
export const SHOWN = ['waiting', 'assistants', 'dropped'] as const;
export type Shown = (typeof SHOWN)[number];

export interface RosterQuery {
  search?: string;
  section?: string;
  shown?: string;
  page?: string;
}

export interface Listed {
  participant: Participant;
  /** The one that it is tied to, or else the one that has its address. */
  account: Name | null;
}

export interface RosterListing {
  people: Listed[];
  matches: number;
  page: number;
  pages: number;
  sections: string[];
  counts: Record<'solvers' | 'assistants' | 'dropped', number>;
}

function matcher({ search, section, shown }: RosterQuery): (place: Participant) => boolean {
  const isFound = searchFor(search);
  return (place) => {
    if (place.isDropped !== (shown === 'dropped')) return false;
    if (section && place.section !== section) return false;
    if (shown === 'assistants' && place.role !== 'assistant') return false;
    return isFound(place);
  };
}

export async function withAccounts(store: Store, places: Participant[]): Promise<Listed[]> {
  const untied = places.flatMap(({ account, email }) => (!account && email ? [email] : []));
  const holders = await holdersOf(store, untied);
  return places.map((participant) => {
    const { account, email } = participant;
    return { participant, account: account ?? (email && holders.get(email))?.account ?? null };
  });
}

export async function listRoster(
  store: Store,
  plan: Plan,
  query: RosterQuery,
): Promise<RosterListing> {
  const everyone = [...plan.participants.values()];
  let found = everyone.filter(matcher(query));
  if (query.shown === 'waiting') {
    const listed = await withAccounts(store, found);
    found = listed.filter(({ account }) => !account).map(({ participant }) => participant);
  }
  found.sort((a, b) => inOrder(a.role, b.role) || inOrder(a.name, b.name));
  const pages = Math.max(1, Math.ceil(found.length / PAGE_LENGTH));
  const page = Math.min(Math.max(1, Math.floor(Number(query.page)) || 1), pages);
  const people = await withAccounts(
    store,
    found.slice((page - 1) * PAGE_LENGTH, page * PAGE_LENGTH),
  );
  const [solvers, dropped] = [plan.solvers().length, everyone.filter((at) => at.isDropped).length];
  const counts = { solvers, dropped, assistants: everyone.length - solvers - dropped };
  return { people, matches: found.length, page, pages, sections: rosterSections(plan), counts };
}
