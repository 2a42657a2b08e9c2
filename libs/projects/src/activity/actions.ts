import { messageOf } from '#libs/errors';
import { type Locking, NO_LOCKS } from '#libs/jobs';
import type { Action, LogKey, Store } from '#libs/store';
import { isAboutList } from './log-line.js';

/** A lock whose holder has died lasts far longer than an action should wait for its line. */
const LOCK_PATIENCE_MS = 250;

/** Writes the +actions+ logs. */
export class Actions {
  constructor(
    private readonly store: Store,
    private readonly locks: Locking = NO_LOCKS,
  ) {}

  /** Never fails: the action has happened, whether or not it can be logged. A private one stays out of the project's logs. */
  async record(action: Action, { isPrivate = false } = {}): Promise<void> {
    const outcomes = await Promise.allSettled([
      this.forAccount(action),
      isPrivate ? null : this.forProject(action),
    ]);
    for (const outcome of outcomes) {
      if (outcome.status === 'rejected')
        process.emitWarning(`A ${action.type} was not logged: ${messageOf(outcome.reason)}`);
    }
  }

  private forAccount(action: Action): Promise<void> {
    const { account, project, name: problem } = action;
    const logs: LogKey[] = [{ of: 'account', account }];
    if (problem && !isAboutList(action))
      logs.push({ of: 'workspace', workspace: { account, project, problem } });
    return this.append(`account:${account}`, logs, action);
  }

  /** What was removed leaves its directory behind, and a later namesake must inherit no lines. */
  private async forProject(action: Action): Promise<void> {
    const { project, name: problem } = action;
    if (!project || !(await this.store.projects.has(project))) return;
    const logs: LogKey[] = [{ of: 'project', project }];
    if (problem && !isAboutList(action) && (await this.store.problems.latest({ project, problem })))
      logs.push({ of: 'problem', project, problem });
    await this.append(`project:${project}`, logs, action);
  }

  /** Under the lock if that comes soon, and without it otherwise; in either case once. */
  private async append(lock: string, logs: LogKey[], action: Action): Promise<void> {
    let appending: Promise<void> | undefined;
    const appendOnce = (): Promise<void> => (appending ??= this.store.actions.add(logs, action));
    let timer;
    await Promise.race([
      this.locks.hold(`actions:${lock}`, appendOnce).catch(() => undefined),
      new Promise((resolve) => (timer = setTimeout(resolve, LOCK_PATIENCE_MS))),
    ]);
    clearTimeout(timer);
    await appendOnce();
  }
}
