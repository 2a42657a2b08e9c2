import { type Actor, requireReadWrite, standingOf } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { History } from '#libs/history';
import { nameSchema, parseName } from '#libs/names';
import { Access, type Grants, mayRead } from '#libs/projects';
import { type Parent, type Store, type WorkspaceKey, workspaceKeyOf } from '#libs/store';
import { FileSet } from './file-set.js';

/** One of an actor's problem directories, opened for one request. */
export interface Workspace {
  actor: Actor;
  key: WorkspaceKey;
  /** Null for a problem of the account's own, and for one whose project has closed it. */
  parent: Parent;
  may: Grants;
  files: FileSet;
  history: History;
}

const MAX_WORKSPACES = 1000;
const MIB = 2 ** 20;

const noSuchWorkspace = (): Refusal => new Refusal('not-found', 'You have no such problem.');

/** An account's problem directories, and the room that they may take. */
export class Workspaces {
  private readonly access: Access;

  constructor(
    private readonly store: Store,
    readonly quotaMb: number,
  ) {
    this.access = new Access(store);
  }

  list({ account }: Actor): Promise<WorkspaceKey[]> {
    return this.store.workspaces.of(account);
  }

  /** A project's problem needs no directory until something is saved in it. */
  async open(actor: Actor, name: string): Promise<Workspace> {
    const { store } = this;
    const key = workspaceKeyOf(actor.account, name);
    if (!key) throw noSuchWorkspace();
    const source = key.project && { project: key.project, problem: key.problem };
    const may: Grants = source ? await this.access.grants(actor, source) : () => false;
    const version = source && mayRead(may) ? await store.problems.latest(source) : null;
    if (!version && !(await store.workspaces.has(key))) throw noSuchWorkspace();
    const parent = version && { version: version.number, seesAll: may('pull-all') };
    const history = new History(store.workspaces.historyPath(key));
    return { actor, key, parent, may, files: await FileSet.load(store, key, parent), history };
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
    const existing = await this.list(actor);
    if (await this.store.workspaces.has(key))
      throw new Refusal('conflict', `You have a problem ${key.problem} already.`);
    if (existing.length >= MAX_WORKSPACES)
      throw new Refusal(
        'invalid',
        `An account may have ${MAX_WORKSPACES} problems. Delete one first.`,
      );
    await this.store.workspaces.create(key);
    return key;
  }

  /** Submissions lie elsewhere, and stay. */
  async delete({ actor, key }: Workspace): Promise<void> {
    requireReadWrite(actor);
    const { tasks, trials, workspaces } = this.store;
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
    await workspaces.remove(key);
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
}

export function overQuota(quotaMb?: number): Refusal {
  const quota = quotaMb === undefined ? 'its disk quota' : `its disk quota of ${quotaMb} MB`;
  return new Refusal(
    'too-large',
    `That would take the account over ${quota}. Delete files that were made, or a whole problem with its history.`,
  );
}
