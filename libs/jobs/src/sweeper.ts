import type { Logger } from '#libs/runtime';
import type { Job, Store } from '#libs/store';
import type { JobQueue } from './job-queue.js';

const SWEEP_INTERVAL_MS = 2000;
const TIDY_INTERVAL_MS = 3600_000;
/** No live gateway takes this long between recording a job and its submission. */
const ORPHANED_AFTER_MS = 3600_000;

/** Enqueues the jobs that are on disk and not in Redis. Every process has one; they take turns. */
export class Sweeper {
  private timer?: NodeJS.Timeout;
  private sweeping: Promise<void> = Promise.resolve();
  private stopped = false;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly logger: Logger,
    /** Hourly chores, by name, besides removing abandoned drafts. */
    private readonly chores: Record<string, () => Promise<void>> = {},
  ) {}

  start(): void {
    this.sweeping = this.takeTurn()
      .catch((error: unknown) => this.logger.warn({ err: error }, 'sweep failed'))
      .then(() => {
        if (!this.stopped) this.timer = setTimeout(() => this.start(), SWEEP_INTERVAL_MS);
      });
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    await this.sweeping;
  }

  async sweep(): Promise<void> {
    for (const name of await this.queue.missing(await this.store.jobs.names())) {
      if (this.stopped || !this.queue.connected) return;
      // One damaged record must not hold up the others.
      await this.recover(name).catch((error: unknown) =>
        this.logger.error({ err: error, jobId: name }, 'cannot recover a job'),
      );
    }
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

  private async recover(name: string): Promise<void> {
    const { jobs } = this.store;
    const job = await jobs.find(name);
    if (!job) return;
    const state = await this.store.stateOf(job);
    if (state === 'finished') {
      await jobs.remove(job);
      await this.queue.noteFinished(job);
    } else if (state === 'unfinished') {
      await this.queue.enqueue(job);
      this.logger.info({ requestId: job.requestId, jobId: name }, 'job enqueued from disk');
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
