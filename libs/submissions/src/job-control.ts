import { hostname } from 'node:os';
import { Refusal } from '#libs/errors';
import type { JobQueue } from '#libs/jobs';
import { judgeError } from '#libs/judge';
import { formatTime } from '#libs/names';
import { type Failure, failureName, type JudgeJob, type Judgement } from '#libs/store';
import type { SolutionJob, Store } from '#libs/store';

const CANCELLED = 'An administrator cancelled this job.';

/** Cancels and retries jobs. Whoever calls this has checked that an administrator asks. */
export class JobControl {
  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
  ) {}

  /** The newest failures, and how many there are. */
  async failures(most: number): Promise<{ total: number; newest: (Failure & { name: string })[] }> {
    const names = await this.store.failures.names();
    const newest = [];
    for (const name of names.slice(0, most)) {
      const failure = await this.store.failures.find(name);
      if (failure) newest.push({ ...failure, name });
    }
    return { total: names.length, newest };
  }

  /**
   * Asks for the submission's next judgement, on the problem's latest version, which may have been
   * mended. False where it has a verdict after all. Two retries at once ask for the same judgement.
   */
  async retry(name: string, requestId: string): Promise<boolean> {
    const { failures, jobs, submissions } = this.store;
    const failure = await failures.find(name);
    if (!failure) throw new Refusal('conflict', 'That job has been seen to already.');
    const { job } = failure;
    const last = await submissions.judgement(job.submission);
    if (!last || last.number < job.judgement)
      throw new Refusal('conflict', 'That job has not ended yet.');
    const isStill = last.number === job.judgement && last.result.verdict === 'JE';
    if (isStill) {
      const again: JudgeJob = {
        ...job,
        judgement: last.number + 1,
        version: await this.versionFor(job),
        createdAt: formatTime(new Date(), 'millisecond'),
        requestId,
        attempts: 0,
        starvations: undefined,
        lostWorkers: undefined,
      };
      await jobs.add(again);
      await this.queue.enqueue(again).catch(() => undefined);
    }
    await failures.remove(name);
    return isStill;
  }

  async dismiss(name: string): Promise<void> {
    if (await this.store.failures.find(name)) await this.store.failures.remove(name);
  }

  /** Takes effect with or without a worker or Redis: whatever one is making can no longer be recorded. */
  async cancel(name: string): Promise<void> {
    const { jobs, tasks } = this.store;
    const job = /^[\w-]{1,80}$/.test(name) ? await jobs.find(name) : null;
    if (!job || (await this.store.stateOf(job)) !== 'unfinished')
      throw new Refusal('conflict', 'That job has ended already.');
    if (job.kind === 'task') await tasks.abort(job.task);
    else if (job.kind !== 'measure') await this.recordCancelled(job);
    await this.store.finish(job);
    await this.queue.withdraw(job).catch(() => undefined);
  }

  /** A cancelled submit is listed among the failures, so that it can be taken up again. */
  private async recordCancelled(job: SolutionJob): Promise<void> {
    const at = formatTime(new Date(), 'millisecond');
    const result = { ...judgeError(CANCELLED), score: 'Cancelled', sandbox: 'none' };
    const judgement = {
      version: job.version,
      judgedAt: at,
      worker: hostname(),
      result,
      cancelled: true,
    };
    // Listed first, as a worker would: a retry finds out whether the listing still holds.
    if (job.kind === 'submit') await this.store.failures.add({ job, at, cause: CANCELLED });
    const make = (): Promise<{ judgement: Judgement; durable: string[] }> =>
      Promise.resolve({ judgement, durable: [] });
    if (await this.store.addResult(job, make)) return;
    const last = job.kind === 'submit' && (await this.store.submissions.judgement(job.submission));
    if (last && last.result.verdict !== 'JE') await this.store.failures.remove(failureName(job));
    throw new Refusal('conflict', 'That job has ended already.');
  }

  /** A problem that took a removed one's name is another problem. */
  private async versionFor({ submission, version }: JudgeJob): Promise<number> {
    const { problems } = this.store;
    if (version <= ((await problems.removal(submission))?.version ?? 0)) return version;
    return (await problems.latest(submission))?.number ?? version;
  }
}
