import { zipSync } from 'fflate';
import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type Name, nameSchema } from '#libs/names';
import { type ContestPlan, sittingOf } from '#libs/projects';
import type { Manifest, Store } from '#libs/store';
import type { Boards } from '../contest/board.js';
import { type Entered, noSuchPlan, type Plans } from '../plans.js';
import { contestOf } from './configuration.js';
import { type Query, readEndpoint, readObject } from './endpoints.js';
import { type ClicsObject, clicsId } from './forms.js';
import { ARCHIVE_NAME } from './live.js';
import { ContestView } from './view.js';

/** Undefined for someone who gave no token. */
type Caller = Actor | undefined;

function teamOf({ plan, role, participant, team }: Entered<'contest'>): string | null {
  const own = team ? plan.withAccount(team) : participant;
  return role !== 'owner' && own?.role === 'solver' ? own.id : null;
}

/** The read side of the CLICS Contest API. */
export class ContestApi {
  constructor(
    private readonly store: Store,
    private readonly plans: Plans,
    private readonly boards: Boards,
  ) {}

  async contests(actor: Caller): Promise<ClicsObject[]> {
    if (actor)
      return (await this.plans.visible(actor, 'contest')).map(({ plan }) => contestOf(plan));
    const contests = [];
    for (const project of await this.store.projects.names()) {
      const plan = await this.plans.publicContest(project);
      if (plan) contests.push(contestOf(plan));
    }
    return contests;
  }

  async contest(actor: Caller, contest: string): Promise<ClicsObject> {
    return contestOf((await this.view(actor, contest)).plan);
  }

  async endpoint(actor: Caller, contest: string, name: string, query: Query): Promise<object> {
    return readEndpoint(await this.view(actor, contest), name, query);
  }

  async object(actor: Caller, contest: string, name: string, id: string): Promise<ClicsObject> {
    return readObject(await this.view(actor, contest), name, id);
  }

  /** For the jury, and for the team that sent it. */
  async files(actor: Caller, contest: string, id: string): Promise<{ name: string; zip: Buffer }> {
    const view = await this.view(actor, contest);
    const [shown] = view.submissions(id);
    if (!shown?.isOpen) throw new Refusal('not-found', 'There is no such submission.');
    const submission = await this.store.submissions.get({
      ...shown.entry,
      project: view.plan.project,
    });
    const source = await this.store.submissions.source(submission);
    return { name: ARCHIVE_NAME, zip: Buffer.from(zipSync({ [submission.fileName]: source })) };
  }

  /** Checks the caller's access afresh each time. */
  async view(actor: Caller, contest: string): Promise<ContestView> {
    const project = await this.projectOf(contest);
    const entered = actor && project ? await this.plans.find(actor, project, 'contest') : null;
    if (actor && !entered) throw noSuchPlan(contest, 'contest');
    const plan = entered?.plan ?? (project && (await this.plans.publicContest(project)));
    // Some tools send their password only once they are asked for it.
    if (!plan) {
      throw new Refusal(
        'unauthenticated',
        `There is no public contest ${contest}. For any other, send an API token as the password.`,
      );
    }
    const manifests = await this.manifestsOf(plan);
    const board = await this.boards.of(plan, entered?.role === 'owner' ? 'jury' : 'public');
    const viewer = { user: actor?.user ?? null, team: entered && teamOf(entered) };
    return new ContestView(board, viewer, manifests);
  }

  private async projectOf(contest: string): Promise<Name | undefined> {
    const name = nameSchema.safeParse(contest).data;
    return name ?? (await this.store.projects.names()).find((each) => clicsId(each) === contest);
  }

  private async manifestsOf(plan: ContestPlan): Promise<Map<Name, Manifest>> {
    const found = sittingOf(plan).problems.map(async ({ problem }) => {
      const version = await this.store.problems.latest({ project: plan.project, problem });
      return version ? [[problem, version.manifest] as const] : [];
    });
    return new Map((await Promise.all(found)).flat());
  }
}
