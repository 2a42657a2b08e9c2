import { type Logger, Routine } from '#libs/runtime';
import { type Job, jobName, type Store } from '#libs/store';
import type { JobQueue } from './job-queue.js';

const SWEEP_INTERVAL_MS = 2000;
const OVERDUE_AFTER_MS = 60_000;
const TIDY_INTERVAL_MS = 3600_000;
/** No live gateway takes this long between recording a job and its submission. */
const ORPHANED_AFTER_MS = 3600_000;

/** Enqueues the jobs that are on disk and not in Redis, and raises overdue ones. Every process has one; they take turns. */
export class Sweeper {
  private readonly routine = new Routine(
    () =>
      this.takeTurn().catch((error: unknown) => this.logger.warn({ err: error }, 'sweep failed')),
    () => SWEEP_INTERVAL_MS,
  );
  private stopped = false;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly logger: Logger,
    /** Hourly chores, by name, besides removing abandoned drafts. */
    private readonly chores: Record<string, () => Promise<void>> = {},
  ) {}

  start(): void {
    this.routine.run();
  }

  stop(): Promise<void> {
    this.stopped = true;
    return this.routine.stop();
  }

  async sweep(): Promise<void> {
    const { line, running, history } = this.queue;
    // Read before the disk, which a job reaches first, so that no new job seems to be gone from it.
    const listed = [...(await line.oldest()).map(({ name }) => name), ...(await running.names())];
    const names = await this.store.jobs.names();
    const recorded = new Set(names);
    const gone = listed.filter((name) => !recorded.has(name));
    await Promise.all([line.forget(gone), running.forget(gone)]);

    for (const job of await this.read(await this.queue.missing(names))) {
      if (this.stopped || !this.queue.connected) return;
      await this.recover(job).catch((error: unknown) => this.complain(jobName(job), error));
    }
    const overdue = await line.takeOverdue(Date.now() - OVERDUE_AFTER_MS);
    if (overdue) await this.queue.raise(overdue);
    await history.noteDepth(Object.values(await line.counts()).reduce((sum, count) => sum + count));
  }

  /** The oldest first, so that a Redis that forgot them gets them in their order. */
  private async read(names: readonly string[]): Promise<Job[]> {
    const jobs = [];
    for (const name of names) {
      const job = await this.store.jobs
        .find(name)
        .catch((error: unknown) => this.complain(name, error));
      if (job) jobs.push(job);
    }
    return jobs.sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt));
  }

  /** One damaged record must not hold up the others. */
  private complain(jobId: string, error: unknown): undefined {
    this.logger.error({ err: error, jobId }, 'cannot recover a job');
  }

  private async takeTurn(): Promise<void> {
    if (!this.queue.connected) return;
    if (await this.isOurTurn('sweep', SWEEP_INTERVAL_MS - 100)) await this.sweep();
    const chores = { drafts: () => this.store.removeAbandonedDrafts(), ...this.chores };
    for (const [name, chore] of Object.entries(chores)) {
      if (await this.isOurTurn(name, TIDY_INTERVAL_MS)) await chore();
    }
  }

  private async isOurTurn(chore: string, intervalMs: number): Promise<boolean> {
    const key = `${this.queue.prefix}:turn:${chore}`;
    return (await this.queue.redis.set(key, '', 'PX', intervalMs, 'NX')) !== null;
  }

  private async recover(job: Job): Promise<void> {
    const state = await this.store.stateOf(job);
    if (state === 'finished') {
      await this.store.finish(job);
    } else if (state === 'unfinished') {
      await this.queue.enqueue(job);
      this.logger.info({ requestId: job.requestId, jobId: jobName(job) }, 'job enqueued from disk');
    } else if (Date.now() - Date.parse(job.createdAt) > ORPHANED_AFTER_MS) {
      await this.removeOrphan(job);
    }
  }

  /** A client's late retry may complete the submission at this very moment. */
  private async removeOrphan(job: Job): Promise<void> {
    await this.store.jobs.remove(job);
    if ((await this.store.stateOf(job)) === 'unfinished') await this.store.jobs.add(job);
  }
}
