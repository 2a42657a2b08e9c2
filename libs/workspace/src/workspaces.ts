import { type Actor, requireReadWrite, standingOf } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { History } from '#libs/history';
import { nameSchema, parseName } from '#libs/names';
import { Access, type Actions, type Grants, mayRead, scopeOf } from '#libs/projects';
import {
  inBatches,
  type Parent,
  type ProblemKey,
  type Store,
  type WorkspaceKey,
  workspaceKeyOf,
} from '#libs/store';
import { FileSet } from './file-set.js';
import { lastPull } from './pulls.js';

/** One of an actor's problem directories, opened for one request. */
export interface Workspace {
  actor: Actor;
  key: WorkspaceKey;
  /** Null for a problem of the account's own, and for one whose project has closed it. */
  parent: Parent;
  may: Grants;
  /** Why the parent is blocked, where it is. */
  blocked: string | null;
  files: FileSet;
  history: History;
}

export type DatedKey = WorkspaceKey & { alteredAt: Date | null };

type Ties = Pick<Workspace, 'parent' | 'may' | 'blocked'>;

const NO_TIES: Ties = { parent: null, may: () => false, blocked: null };
const MAX_WORKSPACES = 1000;
const MIB = 2 ** 20;

const noSuchWorkspace = (): Refusal => new Refusal('not-found', 'You have no such problem.');

/** An account's problem directories, and the room that they may take. */
export class Workspaces {
  private readonly access: Access;

  constructor(
    private readonly store: Store,
    private readonly actions: Actions,
    readonly quotaMb: number,
  ) {
    this.access = new Access(store);
  }

  list({ account }: Actor): Promise<WorkspaceKey[]> {
    return this.store.workspaces.of(account);
  }

  /** Each with the time of the account's last change to it. */
  async dated(actor: Actor): Promise<DatedKey[]> {
    return inBatches(await this.list(actor), async (key) => ({
      ...key,
      alteredAt: await this.store.workspaces.alteredAt(key),
    }));
  }

  /** Leaves out those that were only pulled. */
  async withWork(actor: Actor): Promise<WorkspaceKey[]> {
    const keys = await this.list(actor);
    const holdWork = await Promise.all(keys.map((key) => this.store.workspaces.holdsWork(key)));
    return keys.filter((_, index) => holdWork[index]);
  }

  /** A project's problem needs no directory until it is pulled, or something is saved in it. */
  async open(actor: Actor, name: string): Promise<Workspace> {
    const { store } = this;
    const key = workspaceKeyOf(actor.account, name);
    if (!key) throw noSuchWorkspace();
    const { project, problem } = key;
    const ties = project ? await this.tiesTo(actor, { project, problem }) : NO_TIES;
    if (!ties.parent && !(await store.workspaces.has(key))) throw noSuchWorkspace();
    const history = new History(store.workspaces.historyPath(key));
    return { actor, key, ...ties, files: await FileSet.load(store, key, ties.parent), history };
  }

  /** The log of a directory's pulls. */
  changes({ key }: Workspace): Promise<string> {
    return this.store.workspaces.changes(key);
  }

  /** For a clone: of the user's own account, or of a team or host that they may enter. */
  async historyOf({ user }: Actor, accountName: string, name: string): Promise<History> {
    const account = nameSchema.safeParse(accountName).data;
    const key =
      account && (await standingOf(this.store, user, account)) && workspaceKeyOf(account, name);
    if (!key || !(await this.store.workspaces.has(key))) throw noSuchWorkspace();
    return new History(this.store.workspaces.historyPath(key));
  }

  async create(actor: Actor, name: string): Promise<WorkspaceKey> {
    requireReadWrite(actor);
    const key = {
      account: actor.account,
      problem: parseName(name.trim(), 'a problem'),
      project: null,
    };
    const existing = (await this.list(actor)).filter(({ project }) => !project);
    if (await this.store.workspaces.has(key))
      throw new Refusal('conflict', `You have a problem ${key.problem} already.`);
    if (existing.length >= MAX_WORKSPACES)
      throw new Refusal(
        'invalid',
        `An account may have ${MAX_WORKSPACES} problems. Delete one first.`,
      );
    await this.store.workspaces.create(key);
    await this.log(key, 'create-problem');
    return key;
  }

  /** Submissions lie elsewhere, and stay. */
  async delete({ actor, key }: Workspace): Promise<void> {
    requireReadWrite(actor);
    await this.requireIdle(key);
    await this.store.workspaces.remove(key);
    await this.log(key, 'delete-problem');
  }

  /** Refuses while a make, a run or a trial could still write into the directory. */
  async requireIdle(key: WorkspaceKey): Promise<void> {
    const { tasks, trials } = this.store;
    const { project } = key;
    const ended = await Promise.all([
      ...[...(await tasks.list(key, 'make')), ...(await tasks.list(key, 'run'))].map((task) =>
        tasks.outcome(task),
      ),
      ...(project ? await trials.list({ ...key, project }) : []).map((trial) =>
        trials.isJudged(trial, 1),
      ),
    ]);
    if (!ended.every(Boolean))
      throw new Refusal(
        'conflict',
        'A job of this problem has not ended. Wait for it, or abort it.',
      );
  }

  bytesUsed({ account }: Actor): Promise<number> {
    return this.store.workspaces.bytesUsedBy(account);
  }

  /** Returns what is left of the account's quota, and refuses where `bytes` more would not fit. */
  async room(actor: Actor, bytes = 1): Promise<number> {
    const room = this.quotaMb * MIB - (await this.bytesUsed(actor));
    if (bytes <= room) return room;
    throw overQuota(this.quotaMb);
  }

  /** A directory follows its parent's latest version, but without re-pull it stays at the one that it pulled. */
  private async tiesTo(actor: Actor, source: ProblemKey): Promise<Ties> {
    const rulings = await this.access.rulings(actor, scopeOf(source));
    const may: Grants = (privilege) => rulings(privilege).allowed;
    const [viewing, pulling] = [rulings('view'), rulings('pull-new')];
    const blocked = viewing.by === 'block' ? viewing.block.reason : null;
    const latest = mayRead(may) ? await this.store.problems.latest(source) : null;
    const pull = latest && (await lastPull(this.store, actor, source));
    // Where no rule speaks of pulling, a reader is shown what the problem's page shows them anyway.
    if (!latest || (!pull && pulling.by === 'rule' && !pulling.allowed))
      return { may, parent: null, blocked };
    const version = pull && !may('re-pull') ? pull.version : latest.number;
    return { may, parent: { version, seesAll: may('pull-all') }, blocked };
  }

  /** For the account's log alone: its directory is no business of the project's. */
  private log({ account, problem, project }: WorkspaceKey, type: string): Promise<void> {
    return this.actions.record({
      account,
      type,
      project: null,
      name: problem,
      data: project ? ['from', project] : [],
    });
  }
}

export function overQuota(quotaMb?: number): Refusal {
  const quota = quotaMb === undefined ? 'its disk quota' : `its disk quota of ${quotaMb} MB`;
  return new Refusal(
    'too-large',
    `That would take the account over ${quota}. Delete files that were made, or a whole problem with its history.`,
  );
}
