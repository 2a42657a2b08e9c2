import { hostname } from 'node:os';
import { type JobContext, withAttempts } from '#libs/jobs';
import { type Compiler, type Finding, formatRout, judgeError, makePlan } from '#libs/judge';
import { type Planning, readSource, runOnInput, runPlan, type RunReport } from '#libs/judge';
import { formatTime } from '#libs/names';
import type { Sandbox, SandboxPool } from '#libs/sandbox';
import { type Draft, type JudgeJob, type Store, type TestResult } from '#libs/store';
import { selectionOf } from './selection.js';
import { conceal } from './view.js';

const TESTS_REPORTED = 50;

/** The worker's part of a submit or a trial: from a job to its judgement on disk. */
export class JudgeHandlers {
  constructor(
    private readonly store: Store,
    private readonly pool: SandboxPool,
    private readonly compiler: Compiler,
  ) {}

  /** Leaves the compiled programs in the cache, for whichever worker takes the run. */
  compile(job: JudgeJob, context: JobContext): Promise<'compiled' | 'finished'> {
    return this.attempt(job, context, async (sandbox) => {
      const planning = await this.plan(job, sandbox);
      return 'plan' in planning ? 'compiled' : this.conclude(job, context, planning.finding);
    });
  }

  /** Compiles again whatever the cache has lost. */
  run(job: JudgeJob, context: JobContext): Promise<'finished'> {
    return this.attempt(job, context, async (sandbox) => {
      const planning = await this.plan(job, sandbox);
      if (!('plan' in planning)) return this.conclude(job, context, planning.finding);
      const { plan } = planning;
      const report = (finished: readonly TestResult[]): void => {
        const tests = finished.slice(-TESTS_REPORTED).map(conceal);
        context.report({
          stage: 'testing',
          done: finished.length,
          total: plan.tests.length || 1,
          tests,
        });
      };
      report([]);
      return this.commit(job, context, (draft) =>
        plan.tests.length > 0
          ? runPlan(sandbox, plan, draft, report)
          : runOnInput(sandbox, plan, draft, this.store.of(job.kind).input(job.submission)),
      );
    });
  }

  private async attempt<T>(
    job: JudgeJob,
    context: JobContext,
    work: (sandbox: Sandbox) => Promise<T>,
  ): Promise<T | 'finished'> {
    const { jobs } = this.store;
    if (await this.store.of(job.kind).isJudged(job.submission, job.judgement)) {
      await jobs.remove(job);
      return 'finished';
    }
    return withAttempts<T | 'finished'>(
      this.store,
      job,
      context,
      () => this.pool.use(work, context.signal),
      (cause, detail) => this.conclude(job, context, judgeError(cause, detail)),
    );
  }

  private async plan(job: JudgeJob, sandbox: Sandbox): Promise<Planning> {
    const submissions = this.store.of(job.kind);
    const submission = await submissions.get(job.submission);
    return makePlan(sandbox, this.compiler, {
      problem: await this.store.problems.version(submission, job.version),
      source: readSource(submission.fileName, await submissions.source(submission)),
      selection: selectionOf(submission),
    });
  }

  private conclude(job: JudgeJob, context: JobContext, finding: Finding): Promise<'finished'> {
    const report = { finding, runs: [], failedFiles: [] };
    return this.commit(job, context, () => Promise.resolve(report));
  }

  private async commit(
    job: JudgeJob,
    { logger, signal }: JobContext,
    judge: (draft: Draft) => Promise<RunReport>,
  ): Promise<'finished'> {
    const { submission } = job;
    const judgement = await this.store
      .of(job.kind)
      .addJudgement(submission, job.judgement, async (draft) => {
        const start = new Date();
        const { finding, runs, failedFiles } = await judge(draft);
        signal.throwIfAborted();
        const end = new Date();
        const rout =
          runs.length === 1 ? `${runs.join()}.rout` : `${job.kind}-${submission.problem}.rout`;
        await draft.write(rout, formatRout(runs, finding, start, end));
        const result = { ...finding, sandbox: this.pool.provider.kind };
        const made = {
          version: job.version,
          judgedAt: formatTime(end, 'millisecond'),
          worker: hostname(),
          result,
        };
        return { judgement: made, durable: [rout, ...failedFiles] };
      });
    await this.store.jobs.remove(job);

    const { project, problem } = submission;
    if (!judgement) logger.info('another worker recorded this judgement first');
    else if (judgement.result.verdict === 'JE') {
      const { message, detail } = judgement.result;
      logger.error({ project, problem, cause: message, detail }, 'judge error');
    } else logger.info({ verdict: judgement.result.verdict }, 'judgement recorded');
    return 'finished';
  }
}
