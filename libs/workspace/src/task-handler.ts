import { messageOf, Refusal } from '#libs/errors';
import { type JobContext, withAttempts } from '#libs/jobs';
import type { Compiler } from '#libs/judge';
import { splitName } from '#libs/problems';
import type { Actions } from '#libs/projects';
import type { Sandbox, SandboxPool } from '#libs/sandbox';
import type { Draft, Outcome, Store, Task, TaskJob } from '#libs/store';
import { slowestMs } from '#libs/submissions';
import { FileSet } from './file-set.js';
import { Maker } from './maker.js';
import { performRun } from './run-task.js';
import { Staging } from './staging.js';

const ABORT_POLL_MS = 300;
const TESTS_REPORTED = 50;

/** The worker's part of a make or a run: from a job to files in the account's directory. */
export class TaskHandler {
  constructor(
    private readonly store: Store,
    private readonly pool: SandboxPool,
    private readonly compiler: Compiler,
    private readonly actions: Actions,
  ) {}

  async work(job: TaskJob, context: JobContext): Promise<'finished'> {
    const { tasks, jobs } = this.store;
    const giveUp = (cause: string, detail: string): Promise<void> => {
      context.logger.error({ detail }, 'judge error');
      return tasks.conclude(job.task, () =>
        Promise.resolve({ state: 'failed', message: cause, steps: [] }),
      );
    };
    // A job that outlived its record, which was pruned or deleted, has nothing left to do.
    const task = await tasks.get(job.task).catch(async (error: unknown) => {
      if (await jobs.has(job)) throw error;
    });
    const isOurs = task && !(await tasks.isConcluded(task));
    if (isOurs) {
      await withAttempts(
        this.store,
        job,
        context,
        () => this.performUnlessAborted(task, context),
        giveUp,
      );
    }
    await tasks.deliver(job.task);
    await jobs.remove(job);
    context.logger.info('task ended');
    if (isOurs && task.type === 'run') await this.logRun(task);
    return 'finished';
  }

  /** Only the newest runs are kept whole, so this is the rest of the manual's run history. */
  private async logRun(task: Task): Promise<void> {
    const { account, project, problem: name, file } = task;
    const result = (await this.store.tasks.outcome(task))?.run?.result;
    if (!result) return;
    const seconds = (slowestMs(result.tests) / 1000).toFixed(3);
    const data = [splitName(file).base, seconds, ...result.score.split(' ')];
    await this.actions.record({ account, type: 'run', project, name, data }, { isPrivate: true });
  }

  /** An abort is a conclusion that someone else has recorded. */
  private async performUnlessAborted(task: Task, context: JobContext): Promise<void> {
    const { tasks } = this.store;
    const aborted = new AbortController();
    const signal = AbortSignal.any([context.signal, aborted.signal]);
    const poll = setInterval(() => {
      tasks.isConcluded(task).then(
        (yes) => yes && aborted.abort(),
        () => undefined,
      );
    }, ABORT_POLL_MS);
    try {
      await this.pool.use(
        (sandbox) =>
          tasks.conclude(task, (draft) =>
            // On a slow disk, the poll would take this worker's own commit for an abort.
            this.perform(task, sandbox, draft, { ...context, signal }).finally(() =>
              clearInterval(poll),
            ),
          ),
        signal,
      );
    } catch (error) {
      if (!aborted.signal.aborted) throw error;
    } finally {
      clearInterval(poll);
    }
  }

  private async perform(
    task: Task,
    sandbox: Sandbox,
    draft: Draft,
    { signal, report }: JobContext,
  ): Promise<Outcome> {
    const staging = new Staging(
      await FileSet.load(this.store, task, task.parent),
      draft,
      task.roomBytes,
    );
    const maker = new Maker(
      { sandbox, compiler: this.compiler, staging, signal },
      ({ target }, done, total) => {
        if (task.type === 'make')
          report({ stage: 'making', done, total, tests: [], making: target });
      },
    );
    const steps = maker.reports;
    let message = '';
    try {
      if (task.type === 'run') {
        const run = await performRun(maker, staging, task.file, (tests, total) =>
          report({
            stage: 'testing',
            done: tests.length,
            total,
            tests: tests.slice(-TESTS_REPORTED),
          }),
        );
        return { state: 'done', message, steps, run };
      }
      // A score is a verdict, and its difference is what was asked for.
      if (!(await maker.make(task.file, ({ template }) => template.action === 'compare')))
        return { state: 'done', message, steps };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      message = messageOf(error);
      // It may have been cut off in the middle of a file.
      sandbox.suspect = true;
    }
    await staging.discard();
    return { state: 'failed', message, steps };
  }
}
