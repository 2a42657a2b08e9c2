import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import type { Name } from '#libs/names';
import { Access, Actions, isContest, participantOf } from '#libs/projects';
import type { Participant, Plan, PlanChange, PlanSettings, Sitting, Store } from '#libs/store';

export type Kind = PlanSettings['kind'];
export type PlanOf<K extends Kind> = {
  [Each in Kind]: Plan<Extract<PlanSettings, { kind: Each }>>;
}[K];

/** Owners are the project's. A visitor may only watch a contest. */
export type Role = 'owner' | 'assistant' | 'solver' | 'visitor';

/** A course or a contest that an actor has been let into. */
export interface Entered<K extends Kind = Kind> {
  actor: Actor;
  project: Name;
  plan: PlanOf<K>;
  role: Role;
  participant?: Participant;
  /** The team that the user takes part with, while they are in another account. */
  team?: Name;
}

export const STAFF: readonly Role[] = ['owner', 'assistant'];

/** The same words for what does not exist and for what may not be seen. */
export const noSuchPlan = (project: string, kind?: Kind): Refusal =>
  new Refusal('not-found', `There is no ${kind ?? 'course or contest'} ${project}.`);

/** What lies behind a role that one lacks does not exist. */
export function requireRole({ role }: Entered, roles: readonly Role[]): void {
  if (!roles.includes(role)) throw new Refusal('not-found', 'There is nothing at this address.');
}

/** The way into courses and contests, and the one way to change them. */
export class Plans {
  private readonly access: Access;
  private readonly actions: Actions;

  constructor(
    private readonly store: Store,
    locks: Locking,
  ) {
    this.access = new Access(store);
    this.actions = new Actions(store, locks);
  }

  async enter<K extends Kind>(actor: Actor, project: Name, kind?: K): Promise<Entered<K>> {
    const entered = await this.find(actor, project, kind);
    if (!entered) throw noSuchPlan(project, kind);
    return entered;
  }

  async visible<K extends Kind>(actor: Actor, kind?: K): Promise<Entered<K>[]> {
    const visible = [];
    for (const project of await this.store.projects.names())
      visible.push(await this.find(actor, project, kind));
    return visible.filter((entered) => entered !== null);
  }

  /** For someone who is not signed in. */
  async publicContest(project: Name): Promise<PlanOf<'contest'> | null> {
    const plan = await this.store.plans.of(project);
    const isPublic = plan && isContest(plan) && plan.settings.isPublic;
    return isPublic && !(await this.store.projects.block([project])) ? plan : null;
  }

  /** Makes a course or a contest of a project. A contest comes with its sitting. */
  async begin(
    actor: Actor,
    project: Name,
    settings: PlanSettings,
    sitting?: Sitting,
  ): Promise<void> {
    requireReadWrite(actor);
    await this.access.require(actor, [project], ['owner'], `make a ${settings.kind} of ${project}`);
    await this.store.plans.change(project, actor.user, (plan) => {
      if (plan) throw new Refusal('conflict', `${project} is a ${plan.settings.kind} already.`);
      const begin: PlanChange = { type: 'begin', settings };
      return sitting ? [begin, { type: 'sitting', sitting }] : [begin];
    });
    await this.store.ledgers.of(project);
    await this.log(actor, project, `begin-${settings.kind}`);
  }

  /**
   * Records what `decide` makes of the plan as it is now, all or nothing. It may be asked more than
   * once, and may throw to refuse.
   */
  async change<K extends Kind>(
    entered: Entered<K>,
    roles: readonly Role[],
    decide: (plan: PlanOf<K>) => PlanChange[] | Promise<PlanChange[]>,
  ): Promise<void> {
    const { actor, project } = entered;
    requireRole(entered, roles);
    requireReadWrite(actor);
    await this.store.plans.change(project, actor.user, (plan) => {
      if (plan !== entered.plan) throw noSuchPlan(project, entered.plan.settings.kind);
      return decide(entered.plan);
    });
  }

  /** The project keeps its problems and submissions. `confirmation` is its name, typed again. */
  async end(entered: Entered, confirmation: string): Promise<void> {
    const { actor, project, plan } = entered;
    await this.change(entered, ['owner'], () => {
      if (confirmation.trim() === project) return [{ type: 'end' }];
      throw new Refusal('invalid', `Type ${project} to remove it. Nothing was changed.`);
    });
    await this.log(actor, project, `end-${plan.settings.kind}`);
  }

  async find<K extends Kind>(actor: Actor, project: Name, kind?: K): Promise<Entered<K> | null> {
    const plan = await this.store.plans.of(project);
    if (!plan || (kind && plan.settings.kind !== kind)) return null;
    const entered = { actor, project, plan: plan as PlanOf<K> };
    const [may, participant] = await Promise.all([
      this.access.grantsIn(actor, [project]),
      participantOf(this.store, plan, actor.account),
    ]);
    if (may('owner')) return { ...entered, role: 'owner', participant };
    if (await this.store.projects.block([project])) return null;
    // A guest sees the host's own work, and not the class that the host assists with.
    if (participant && !(actor.isGuest && participant.role === 'assistant'))
      return { ...entered, role: participant.role, participant };
    if (!isContest(plan)) return null;
    const teams = await this.store.users.ties(actor.user, 'member');
    const team = teams.find((name) => plan.withAccount(name)?.isDropped === false);
    return team || plan.settings.isPublic ? { ...entered, role: 'visitor', team } : null;
  }

  private log({ account }: Actor, project: Name, type: string): Promise<void> {
    return this.actions.record({ account, type, project, name: null });
  }
}
