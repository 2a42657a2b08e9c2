import { type Actor, requireReadWrite } from '#libs/accounts';
import { isDiskFault, Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import { formatTime } from '#libs/names';
import { Access, Actions, mayRead } from '#libs/projects';
import { type ProblemKey, type Pull, type Store, workspaceName } from '#libs/store';
import { changesBetween, type FileChange } from './file-changes.js';
import { projectFiles } from './project-files.js';

export interface PullPlan extends Pull {
  state: 'new' | 'outdated' | 'current';
  changes: FileChange[];
}

/** What a directory last took, unless that problem has been removed since. */
export async function lastPull(
  store: Store,
  { account }: Actor,
  key: ProblemKey,
): Promise<Pull | null> {
  const pull = await store.workspaces.pull({ ...key, account });
  return pull && pull.version > ((await store.problems.removal(key))?.version ?? 0) ? pull : null;
}

/** Gives an account a directory for a project's problem. Nothing is copied: the directory shows a version. */
export class Pulls {
  private readonly access: Access;
  private readonly actions: Actions;

  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
  ) {
    this.access = new Access(store);
    this.actions = new Actions(store, locks);
  }

  async plan(actor: Actor, key: ProblemKey): Promise<PullPlan> {
    const { version, may } = await this.access.open(actor, key);
    const [last, next] = [
      await lastPull(this.store, actor, key),
      { version: version.number, seesAll: may('pull-all') },
    ];
    if (!mayRead(may))
      throw new Refusal('forbidden', `The problem ${key.problem} is not open to you yet.`);
    if (last?.version === next.version && last.seesAll === next.seesAll)
      return { ...next, state: 'current', changes: [] };
    const needed = last ? 're-pull' : 'pull-new';
    if (!may(needed))
      throw new Refusal(
        'forbidden',
        `You may not pull ${key.problem}: that takes the privilege ${needed}.`,
      );
    // Without pull-all now, not even a change to a hidden file is told.
    const before = last
      ? await this.hashesOf(key, { ...last, seesAll: last.seesAll && next.seesAll })
      : new Map<string, string>();
    return {
      ...next,
      state: last ? 'outdated' : 'new',
      changes: changesBetween(before, await this.hashesOf(key, next)),
    };
  }

  async pull(actor: Actor, key: ProblemKey): Promise<void> {
    const { account } = actor;
    requireReadWrite(actor);
    if ((await this.plan(actor, key)).state === 'current') return;
    await this.locks.hold(`pull:${account}:${workspaceName(key)}`, async () => {
      const { state, version, seesAll, changes } = await this.plan(actor, key);
      if (state === 'current') return;
      const heading = `${formatTime(new Date())} pull ${key.project} ${key.problem} version ${version}\n`;
      const lines = changes.map(({ kind, name }) => `  ${kind} ${name}\n`);
      await this.store.workspaces.recordPull(
        { ...key, account },
        { version, seesAll },
        heading + lines.join(''),
      );
      await this.actions.record({
        account,
        type: 'pull',
        project: key.project,
        name: key.problem,
        data: ['version', String(version)],
      });
    });
  }

  /** On opening a problem. Whoever may not pull it, or finds the disk full, can still read it. */
  async pullSilently(actor: Actor, key: ProblemKey): Promise<void> {
    await this.pull(actor, key).catch((error: unknown) => {
      if (!(error instanceof Refusal) && !isDiskFault(error)) throw error;
    });
  }

  private async hashesOf(
    key: ProblemKey,
    { version, seesAll }: Pull,
  ): Promise<Map<string, string>> {
    const { manifest } = await this.store.problems.version(key, version);
    const { visible } = projectFiles(manifest, key.problem, seesAll);
    return new Map([...visible].map(([name, path]) => [name, manifest.files[path]?.sha256 ?? '']));
  }
}
