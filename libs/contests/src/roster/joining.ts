import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type Name, sha256 } from '#libs/names';
import { clockOf, isContest } from '#libs/projects';
import type { Plan, Store } from '#libs/store';
import {
  type Holder,
  nameOf,
  newPlaces,
  placed,
  placeOfHolder,
  rosterSections,
  takesTeams,
  teamHolder,
  userHolder,
} from './places.js';

type Standing =
  | { state: 'open'; holder: Holder; name: string }
  | { state: 'joined' }
  | { state: 'dropped' | 'ended' | 'needs-team' | 'needs-user' };

export type Invitation = Standing & {
  plan: Plan;
  sections: string[];
  /** The user's teams, where the contest is for teams. */
  teams: Name[];
  /** Why the actor cannot join, where they cannot. */
  bar?: string;
};

const BARS = {
  dropped: 'You were dropped, so the link cannot let you in. Ask the staff to add you again.',
  ended: 'This contest has ended.',
  'needs-team': 'This contest is for teams. Work as your team to join it.',
  'needs-user': 'This is for individuals. Go back to your own account to join.',
};

const noSuchLink = (): Refusal =>
  new Refusal('not-found', 'This link does not work. Ask whoever sent it for a new one.');

/** Joining a course or a contest by its link. */
export class Joining {
  constructor(private readonly store: Store) {}

  async invitation(actor: Actor, project: Name, key: string): Promise<Invitation> {
    const plan = await this.opened(await this.store.plans.of(project), key);
    const standing = await this.standing(actor, plan);
    const teams = takesTeams(plan) ? await this.store.users.ties(actor.user, 'member') : [];
    const { state } = standing;
    const bar = state === 'open' || state === 'joined' ? undefined : BARS[state];
    return { ...standing, plan, sections: rosterSections(plan), teams, bar };
  }

  /** Someone who is listed already keeps their place as it is. */
  async join(actor: Actor, project: Name, key: string, section = ''): Promise<Plan> {
    const joined = await this.opened(await this.store.plans.of(project), key);
    requireReadWrite(actor);
    await this.store.plans.change(project, actor.user, async (current) => {
      const plan = await this.opened(current, key);
      const standing = await this.standing(actor, plan);
      if (standing.state === 'joined') return [];
      if (standing.state !== 'open') throw new Refusal('conflict', BARS[standing.state]);
      if (section !== '' && !rosterSections(plan).includes(section))
        throw new Refusal('invalid', 'There is no such section. Choose one of those listed.');
      const { holder, name } = standing;
      const email = holder.emails.find((address) => !plan.withEmail(address)) ?? null;
      return [placed({ ...newPlaces(plan)(), account: holder.account, name, email, section })];
    });
    return joined;
  }

  private async opened(plan: Plan | null, key: string): Promise<Plan> {
    const joinKey = plan?.settings.joinKey;
    // Hashes are compared, so that the time taken tells nothing of the key.
    if (!joinKey || sha256(joinKey) !== sha256(key)) throw noSuchLink();
    if (await this.store.projects.block([plan.project])) throw noSuchLink();
    return plan;
  }

  private async standing(actor: Actor, plan: Plan): Promise<Standing> {
    const isForTeams = takesTeams(plan);
    const find = isForTeams ? teamHolder : userHolder;
    const holder = actor.isGuest ? null : await find(this.store, actor.account);
    const place = holder && placeOfHolder(plan, holder);
    if (place) return place.isDropped ? { state: 'dropped' } : { state: 'joined' };
    if (isContest(plan) && Date.now() >= clockOf(plan).endMs) return { state: 'ended' };
    if (!holder) return { state: isForTeams ? 'needs-team' : 'needs-user' };
    return { state: 'open', holder, name: nameOf(holder) };
  }
}
