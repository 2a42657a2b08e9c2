import { setTimeout as sleep } from 'node:timers/promises';
import { type JobContext, type Leases, withAttempts } from '#libs/jobs';
import { type Compiler, makePlan, runPlan, type Source } from '#libs/judge';
import { formatTime, randomId } from '#libs/names';
import type { Sandbox, SandboxPool } from '#libs/sandbox';
import { jobName, type Manifest, type MeasureJob, type ProblemKey } from '#libs/store';
import { type ProblemVersion, type Store, withCpuLimit } from '#libs/store';
import { slowestMs } from './slowest.js';
import { readOwnSolutions } from './verify/own-solutions.js';

type TimeRule = NonNullable<Manifest['timeRule']>;

/** What an accepted solution may take on one test, while it is being timed. */
const GENEROUS_MS = 30_000;
const POLL_MS = 200;

export function limitFrom(slowest: number, { multiplier, stepMs }: TimeRule): number {
  // A product such as 2.2 × 1500 comes out a hair above the whole number that it is.
  const steps = Math.ceil((slowest * multiplier) / stepMs - 1e-9);
  return Math.max(steps, 1) * stepMs;
}

/**
 * Has a version's time limit measured in the background, if it needs that, so that its first
 * submission does not wait. It needs no Redis: the sweeper finds the job.
 */
export async function requestMeasurement(
  store: Store,
  { project, problem }: ProblemKey,
  version: number,
): Promise<void> {
  const job: MeasureJob = {
    kind: 'measure',
    measure: { project, problem, version },
    class: 'background',
    createdAt: formatTime(new Date(), 'millisecond'),
    requestId: randomId(),
    attempts: 0,
  };
  if ((await store.stateOf(job)) === 'unfinished') await store.jobs.add(job);
}

/** Finds the time limits of problems that leave them to their accepted solutions. */
export class TimeLimits {
  constructor(
    private readonly store: Store,
    private readonly pool: SandboxPool,
    private readonly compiler: Compiler,
    private readonly leases: Leases,
  ) {}

  /** Returns the version with its final limit, never with a guess. One worker measures; others wait. */
  async settle(key: ProblemKey, version: number, context: JobContext): Promise<ProblemVersion> {
    const lease = jobName({ measure: { ...key, version } });
    while (true) {
      const problem = await this.store.problems.version(key, version);
      if (!problem.manifest.timeRule) return problem;
      context.report({ stage: 'compiling', measuring: true, done: 0, total: 0, tests: [] });
      const measured = await this.leases.tryHold(lease, () => this.measure(key, version, context));
      if (!measured) await sleep(POLL_MS, undefined, { signal: context.signal });
    }
  }

  /** A job that keeps failing records nothing, and so leaves the measuring to the first submission. */
  async work(job: MeasureJob, context: JobContext): Promise<'finished'> {
    // Cancelled, since it leaves no outcome to say so.
    if (!(await this.store.jobs.has(job))) return 'finished';
    await withAttempts<unknown>(
      this.store,
      job,
      context,
      () => this.settle(job.measure, job.measure.version, context),
      (cause, detail) => {
        context.logger.error({ ...job.measure, cause, detail }, 'cannot measure a time limit');
        return Promise.resolve();
      },
    );
    await this.store.jobs.remove(job);
    return 'finished';
  }

  private async measure(
    key: ProblemKey,
    version: number,
    { signal, logger }: JobContext,
  ): Promise<void> {
    const stored = await this.store.problems.version(key, version);
    const { timeRule, limits } = stored.manifest;
    // The last holder of the lease may have just finished.
    if (!timeRule) return;
    const guess = limits.cpuMs.native;
    const problem = stored.with({ limits: withCpuLimit(limits, Math.max(guess, GENEROUS_MS)) });
    const times: number[] = [];
    for (const { source, setsLimit } of (await readOwnSolutions(stored, key.problem)).solutions) {
      if (!setsLimit) continue;
      const time = await this.pool.use((sandbox) => this.time(sandbox, problem, source), signal);
      if (time !== null) times.push(time);
    }
    signal.throwIfAborted();
    const cpuMs = times.length > 0 ? limitFrom(Math.max(...times), timeRule) : guess;
    await this.store.problems.setMeasuredLimit(key, version, cpuMs);

    const facts = { project: key.project, problem: key.problem, version, cpuMs, times };
    if (times.length > 0) logger.info(facts, 'time limit measured');
    else logger.warn(facts, 'no accepted solution passes, so the time limit is a guess');
  }

  /** Null unless it passes. */
  private async time(
    sandbox: Sandbox,
    problem: ProblemVersion,
    source: Source,
  ): Promise<number | null> {
    const planning = await makePlan(sandbox, this.compiler, {
      problem,
      source,
      selection: 'submit',
    });
    if (!('plan' in planning)) return null;
    const { finding } = await this.store.scratchDraft((draft) =>
      runPlan(sandbox, planning.plan, draft, () => undefined),
    );
    const passes = [finding, ...finding.tests].every(({ verdict }) => verdict === 'AC');
    return passes ? slowestMs(finding.tests) : null;
  }
}
