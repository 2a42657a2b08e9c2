import { requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import { type Store, type WorkspaceKey, workspaceName } from '#libs/store';
import type { Pulls } from './pulls.js';
import type { Workspace, Workspaces } from './workspaces.js';

/** A directory's parent is part of its name, so to choose another is to rename it. */
export class Parents {
  constructor(
    private readonly store: Store,
    private readonly workspaces: Workspaces,
    private readonly pulls: Pulls,
  ) {}

  /** The account's files stay with the directory. A null project makes it a problem of the account's own. */
  async choose({ actor, key }: Workspace, project: Name | null): Promise<WorkspaceKey> {
    requireReadWrite(actor);
    if (project === key.project) return key;
    const source = project && { project, problem: key.problem };
    if (source) await this.pulls.plan(actor, source);
    await this.workspaces.requireIdle(key);
    await this.rename(key, project);
    if (source) await this.pulls.pullSilently(actor, source);
    return { ...key, project };
  }

  async rename(key: WorkspaceKey, project: Name | null): Promise<void> {
    await this.requireRoom({ ...key, project });
    await this.store.workspaces.create(key);
    await this.store.workspaces.rename(key, { ...key, project });
  }

  /** A directory that was only pulled may be replaced. */
  async requireRoom(key: WorkspaceKey): Promise<void> {
    if (await this.store.workspaces.holdsWork(key))
      throw new Refusal(
        'conflict',
        `You have files in ${workspaceName(key)} already. Go on there, or delete that directory first.`,
      );
    await this.workspaces.requireIdle(key);
  }
}
