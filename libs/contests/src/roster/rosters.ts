import { Refusal } from '#libs/errors';
import { parseEmail, randomId } from '#libs/names';
import { isContest } from '#libs/projects';
import type { Participant, Plan, Store } from '#libs/store';
import { oneLine } from '#libs/text';
import { type Entered, type Plans, requireRole, STAFF } from '../plans.js';
import { typedLine } from '../typed.js';
import {
  type Listed,
  listRoster,
  type RosterListing,
  type RosterQuery,
  withAccounts,
} from './listing.js';
import { newcomersIn, placeNewcomers } from './newcomers.js';
import { placed, requireNoClash, takesTeams, userHolder } from './places.js';

type Typed<Field extends string> = Partial<Record<Field, string>>;

function placeIn(plan: Plan, id: string): Participant {
  const place = plan.participants.get(id);
  if (place) return place;
  throw new Refusal('not-found', 'There is nobody at this address.');
}

const typedSection = (text = ''): string => oneLine(text) && typedLine(text, 'a section');

function typedRole(plan: Plan, text = 'solver'): Participant['role'] {
  if (text === 'solver' || (text === 'assistant' && !isContest(plan))) return text;
  throw new Refusal('invalid', 'Only a course has a role besides solving: assistant.');
}

/** Who takes part. Assistants read the roster, and owners change it. */
export class Rosters {
  constructor(
    private readonly store: Store,
    private readonly plans: Plans,
  ) {}

  async list(entered: Entered, query: RosterQuery): Promise<RosterListing> {
    requireRole(entered, STAFF);
    return listRoster(this.store, entered.plan, query);
  }

  async person(entered: Entered, id: string): Promise<Listed> {
    requireRole(entered, STAFF);
    const participant = placeIn(entered.plan, id);
    const [listed] = await withAccounts(this.store, [participant]);
    return listed ?? { participant, account: null };
  }

  async add(
    entered: Entered,
    form: Typed<'people' | 'section' | 'role'>,
  ): Promise<{ added: number; already: number }> {
    let counts = { added: 0, already: 0 };
    await this.plans.change(entered, ['owner'], async (plan) => {
      const terms = { role: typedRole(plan, form.role), section: typedSection(form.section) };
      const newcomers = await newcomersIn(this.store, plan, form.people ?? '');
      const places = placeNewcomers(plan, newcomers, terms);
      counts = { added: places.length, already: newcomers.length - places.length };
      return places.map(placed);
    });
    return counts;
  }

  edit(
    entered: Entered,
    id: string,
    form: Typed<'name' | 'email' | 'section' | 'role'>,
  ): Promise<Participant> {
    return this.revise(entered, id, (place, plan) => {
      const name = typedLine(form.name, 'a name');
      const typed = takesTeams(plan) ? '' : (form.email?.trim() ?? '');
      if (typed === '' && !place.account)
        throw new Refusal('invalid', 'Give an email address: no account has this place yet.');
      const [section, role] = [typedSection(form.section), typedRole(plan, form.role)];
      return { ...place, name, email: typed ? parseEmail(typed) : null, section, role };
    });
  }

  /** The place keeps its ID, and so its grades and extensions come back with it. */
  setDropped(entered: Entered, id: string, isDropped: boolean): Promise<Participant> {
    return this.revise(entered, id, (place) => ({ ...place, isDropped }));
  }

  /** The place goes to whichever account has its address, now or later. */
  untie(entered: Entered, id: string): Promise<Participant> {
    return this.revise(entered, id, (place) => {
      if (place.email) return { ...place, account: null };
      throw new Refusal('invalid', 'Give this place an address first, or nobody could take it.');
    });
  }

  /** Opening it again makes a new link, and the old one stops working. */
  setJoining(entered: Entered, isOpen: boolean): Promise<void> {
    return this.plans.change(entered, ['owner'], ({ settings }) => [
      { type: 'settings', settings: { ...settings, joinKey: isOpen ? randomId() : null } },
    ]);
  }

  private async revise(
    entered: Entered,
    id: string,
    change: (place: Participant, plan: Plan) => Participant,
  ): Promise<Participant> {
    await this.plans.change(entered, ['owner'], async (plan) => {
      const place = change(placeIn(plan, id), plan);
      const account =
        place.account ?? (place.email && (await this.store.emails.owner(place.email)));
      requireNoClash(plan, place, await userHolder(this.store, account));
      return [placed(place)];
    });
    return placeIn(entered.plan, id);
  }
}
