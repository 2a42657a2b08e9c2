import { hostname } from 'node:os';
import { type JobContext, withAttempts } from '#libs/jobs';
import { type Compiler, type Finding, formatRout, judgeError, makePlan } from '#libs/judge';
import { type Planning, readSource, runOnInput, runPlan, type RunReport } from '#libs/judge';
import { formatTime } from '#libs/names';
import type { Actions } from '#libs/projects';
import type { Sandbox, SandboxPool } from '#libs/sandbox';
import type {
  Draft,
  ProblemVersion,
  Result,
  SolutionJob,
  Store,
  Submission,
  TestResult,
} from '#libs/store';
import { selectionOf } from './selection.js';
import { slowestMs } from './slowest.js';
import type { TimeLimits } from './time-limits.js';
import { runToVerify } from './verify/run.js';
import { conceal, visibleResult } from './view.js';

const TESTS_REPORTED = 50;

/** The worker's part of a submit, a rejudge, a trial or a verification: from a job to its judgement on disk. */
export class JudgeHandlers {
  constructor(
    private readonly store: Store,
    private readonly pool: SandboxPool,
    private readonly compiler: Compiler,
    private readonly timeLimits: TimeLimits,
    private readonly actions: Actions,
  ) {}

  /** Leaves the compiled programs in the cache, for whichever worker takes the run. */
  compile(job: SolutionJob, context: JobContext): Promise<'compiled' | 'finished'> {
    return this.attempt(job, context, async (submission) => {
      const problem = await this.store.problems.version(submission, job.version);
      const planning = await this.pool.use(
        (sandbox) => this.plan(job, submission, problem, sandbox),
        context.signal,
      );
      return 'plan' in planning ? 'compiled' : this.conclude(job, context, planning.finding);
    });
  }

  /** Compiles again whatever the cache has lost. */
  run(job: SolutionJob, context: JobContext): Promise<'finished'> {
    return this.attempt(job, context, async (submission) => {
      // Before a sandbox is taken: measuring needs one of its own.
      const problem = await this.timeLimits.settle(submission, job.version, context);
      return this.pool.use(async (sandbox) => {
        const planning = await this.plan(job, submission, problem, sandbox);
        if (!('plan' in planning)) return this.conclude(job, context, planning.finding);
        const { plan } = planning;
        const report = (finished: readonly TestResult[]): void => {
          const tests = finished.slice(-TESTS_REPORTED).map(conceal);
          const total = plan.tests.length || 1;
          context.report({ stage: 'testing', done: finished.length, total, tests });
        };
        report([]);
        return this.commit(job, context, (draft) => {
          if (job.kind === 'verify')
            return runToVerify(sandbox, plan, draft, report, submission.expectation);
          if (plan.tests.length > 0) return runPlan(sandbox, plan, draft, report);
          return runOnInput(sandbox, plan, draft, this.store.of(job.kind).input(submission));
        });
      }, context.signal);
    });
  }

  private async attempt<T>(
    job: SolutionJob,
    context: JobContext,
    work: (submission: Submission) => Promise<T>,
  ): Promise<T | 'finished'> {
    const submissions = this.store.of(job.kind);
    if (await this.store.isSettled(job)) {
      await this.store.finish(job);
      return 'finished';
    }
    return withAttempts<T | 'finished'>(
      this.store,
      job,
      context,
      async () => work(await submissions.get(job.submission)),
      (cause, detail) => this.conclude(job, context, judgeError(cause, detail)),
    );
  }

  private async plan(
    job: SolutionJob,
    submission: Submission,
    problem: ProblemVersion,
    sandbox: Sandbox,
  ): Promise<Planning> {
    const source = readSource(
      submission.fileName,
      await this.store.of(job.kind).source(submission),
    );
    return makePlan(sandbox, this.compiler, {
      problem,
      source,
      selection: selectionOf(submission),
    });
  }

  private conclude(job: SolutionJob, context: JobContext, finding: Finding): Promise<'finished'> {
    const report = { finding, runs: [], failedFiles: [] };
    return this.commit(job, context, () => Promise.resolve(report));
  }

  private async commit(
    job: SolutionJob,
    { logger, signal }: JobContext,
    judge: (draft: Draft) => Promise<RunReport>,
  ): Promise<'finished'> {
    const { submission } = job;
    const purpose = job.kind === 'rejudge' ? 'submit' : job.kind;
    const judgement = await this.store.addResult(job, async (draft) => {
      const start = new Date();
      const { finding, runs, failedFiles } = await judge(draft);
      signal.throwIfAborted();
      const end = new Date();
      const rout =
        runs.length === 1 ? `${runs.join()}.rout` : `${purpose}-${submission.problem}.rout`;
      await draft.write(rout, formatRout(runs, finding, start, end));
      const result = { ...finding, sandbox: this.pool.provider.kind };
      const made = {
        version: job.version,
        judgedAt: formatTime(end, 'millisecond'),
        worker: hostname(),
        result,
      };
      // Before the judgement, so that no crash hides a Judge Error from the administrators.
      if (job.kind === 'submit' && finding.verdict === 'JE') {
        const { message: cause, detail } = finding;
        await this.store.failures.add({ job, at: made.judgedAt, cause, detail });
      }
      return { judgement: made, durable: [rout, ...failedFiles] };
    });
    await this.store.finish(job);

    const { project, problem } = submission;
    if (!judgement) logger.info('another worker recorded this judgement first');
    else if (judgement.result.verdict === 'JE') {
      const { message, detail } = judgement.result;
      logger.error({ project, problem, cause: message, detail }, 'judge error');
    } else logger.info({ verdict: judgement.result.verdict }, 'judgement recorded');
    if (judgement && job.kind === 'submit') {
      await this.logSubmit(job, judgement.result).catch((error: unknown) =>
        logger.warn({ err: error }, 'cannot log a submit'),
      );
    }
    return 'finished';
  }

  /** Students read the logs, so a line tells of every test as of a hidden one. */
  private async logSubmit({ submission }: SolutionJob, result: Result): Promise<void> {
    const { account, project, problem, run } = await this.store.submissions.get(submission);
    const hidden = result.tests.map((test) => ({ ...test, sample: false }));
    const { tests, score } = visibleResult({ ...result, tests: hidden }, () => false);
    const data = [run ?? '-', (slowestMs(tests) / 1000).toFixed(3), ...score.split(' ')];
    await this.actions.record({ account, type: 'submit', project, name: problem, data });
  }
}
