import { requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type JobQueue, Locks, type Progress, RateLimit, refuseIfBusy } from '#libs/jobs';
import { formatTime, type Id, idSchema, randomId } from '#libs/names';
import type { Logger, Settings } from '#libs/runtime';
import {
  type Job,
  jobName,
  type Outcome,
  type Store,
  type Task,
  taskKeySchema,
  workspaceName,
} from '#libs/store';
import { testsOfRun } from './run-tests.js';
import type { Workspace, Workspaces } from './workspaces.js';

export type TaskView = { task: Task } & (
  | { state: 'queued'; place: number | null }
  | { state: 'running'; progress: Progress }
  | { state: 'ended'; outcome: Outcome }
);

const KEPT = { make: 20, run: 50 };
const TASKS_PER_SUBMIT = 3;

/** Asks for makes and runs, and shows how they fare. A problem directory has one under way at a time. */
export class Tasks {
  private readonly locks: Locks;
  private readonly rate: RateLimit;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly workspaces: Workspaces,
    private readonly logger: Logger,
    private readonly limits: Pick<Settings, 'EPM_SUBMIT_RATE' | 'EPM_MAX_BACKLOG'>,
  ) {
    const most = TASKS_PER_SUBMIT * limits.EPM_SUBMIT_RATE;
    this.locks = new Locks(queue);
    this.rate = new RateLimit(queue, {
      name: 'task',
      most,
      windowMs: 60_000,
      refusal: `An account may start ${most} makes and runs a minute.`,
    });
  }

  /** `file` is the one to make, or the .run file to run. What cannot be planned is refused at once. */
  async start(
    workspace: Workspace,
    type: Task['type'],
    file: string,
    requestId: string,
  ): Promise<Id> {
    const { actor, key, parent, files } = workspace;
    const { jobs, tasks } = this.store;
    requireReadWrite(actor);
    await refuseIfBusy(this.queue, 'normal', this.limits.EPM_MAX_BACKLOG);
    if (type === 'make') files.planner.plan(file);
    else await testsOfRun(files, file);
    // An answer was a decision, so the one that is about to be replaced goes into the history.
    if (file.endsWith('.ftest') && files.files.get(file)?.origin === 'own') {
      await workspace.history.commit({
        name: file,
        content: files.stream(file),
        author: actor.user,
        subject: `Keep ${file}`,
      });
    }
    const roomBytes = await this.workspaces.room(actor);

    const createdAt = formatTime(new Date(), 'millisecond');
    const task: Task = {
      ...key,
      type,
      id: randomId(),
      file,
      user: actor.user,
      createdAt,
      parent,
      roomBytes,
    };
    const job: Job = {
      kind: 'task',
      task: taskKeySchema.parse(task),
      class: 'normal',
      createdAt,
      requestId,
      attempts: 0,
    };
    await this.locks.hold(`tasks:${key.account}:${workspaceName(key)}`, async () => {
      await this.requireIdle(workspace);
      await this.rate.count(key.account);
      await jobs.add(job);
      await tasks.add(task);
      for (const old of (await tasks.list(key, type)).slice(KEPT[type])) await tasks.remove(old);
    });
    this.logger.info(
      { requestId, jobId: jobName(job), account: key.account, type },
      'task recorded',
    );
    await this.queue.enqueue(job).catch(() => undefined);
    return task.id;
  }

  async requireIdle({ key }: Workspace): Promise<void> {
    for (const type of ['make', 'run'] as const) {
      const [newest] = await this.store.tasks.list(key, type);
      if (!newest || (await this.store.tasks.outcome(newest))) continue;
      throw new Refusal(
        'conflict',
        `The ${type} of ${newest.file} has not ended. Wait for it, or abort it.`,
      );
    }
  }

  async find({ key }: Workspace, idText: string): Promise<Task> {
    const id = idSchema.safeParse(idText).data;
    const { tasks } = this.store;
    const task =
      id &&
      ((await tasks.find({ ...key, type: 'make', id })) ??
        (await tasks.find({ ...key, type: 'run', id })));
    if (task) return task;
    throw new Refusal('not-found', 'There is no such job. Only the latest are kept.');
  }

  async recent({ key }: Workspace, type: Task['type'], count: number): Promise<TaskView[]> {
    return Promise.all(
      (await this.store.tasks.list(key, type)).slice(0, count).map((task) => this.view(task)),
    );
  }

  async view(task: Task): Promise<TaskView> {
    const outcome = await this.store.tasks.outcome(task);
    if (outcome) return { task, state: 'ended', outcome };
    const { place, progress } = await this.queue.whereIs(this.jobNameOf(task));
    return progress ? { task, state: 'running', progress } : { task, state: 'queued', place };
  }

  /** Takes effect at once, with or without a worker: whatever one is making can no longer be recorded. */
  async abort({ actor }: Workspace, task: Task): Promise<void> {
    requireReadWrite(actor);
    await this.store.tasks.abort(task);
    await this.store.jobs.remove({ task });
  }

  jobNameOf(task: Task): string {
    return jobName({ task });
  }
}
