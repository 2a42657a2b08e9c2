import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Id } from '#libs/names';
import type { Logger } from '#libs/runtime';
import { type Job, jobName } from '#libs/store';
import { cancelChannel, jobChannel, keyPrefix, type Progress, progressSchema } from './contract.js';
import { FIRST_STAGES, firstStageOf, QUEUE_NAME, queueId, type Stage, STAGES } from './contract.js';
import { priorityOf, RAISED_PRIORITY, RUN_PRIORITY } from './priorities.js';
import { QueueHistory } from './queue-history.js';
import { connectRedis } from './redis.js';
import { RunningJobs } from './running-jobs.js';
import { WaitingLine } from './waiting-line.js';

/** The producer's side of the queue. Every call fails at once while Redis is away. */
export class JobQueue {
  readonly prefix: string;
  readonly line: WaitingLine;
  readonly running: RunningJobs;
  readonly history: QueueHistory;
  /** For Bull Board. Everything else goes through this class. */
  readonly queue: Queue<Job>;

  private constructor(
    readonly redis: Redis,
    siteId: Id,
  ) {
    this.prefix = keyPrefix(siteId);
    this.line = new WaitingLine(this);
    this.running = new RunningJobs(this);
    this.history = new QueueHistory(this);
    this.queue = new Queue<Job>(QUEUE_NAME, {
      connection: redis,
      prefix: this.prefix,
      skipWaitingForReady: true,
      skipVersionCheck: true,
      // Once BullMQ gives a job up, the sweeper offers it again: the count that ends it is on disk.
      defaultJobOptions: {
        attempts: 5,
        backoff: { type: 'exponential', delay: 250 },
        removeOnComplete: true,
        removeOnFail: true,
      },
    }).on('error', () => undefined);
  }

  static async connect(url: string, siteId: Id, logger: Logger): Promise<JobQueue> {
    return new JobQueue(await connectRedis(url, logger), siteId);
  }

  get connected(): boolean {
    return this.redis.status === 'ready';
  }

  /** Does nothing where the queue has this stage of the job already. */
  async enqueue(job: Job, stage: Stage = firstStageOf(job)): Promise<void> {
    const priority =
      stage === 'run' ? RUN_PRIORITY : priorityOf(job.class, await this.line.join(job));
    await this.queue.add(stage, job, { jobId: queueId(jobName(job), stage), priority });
  }

  /** Puts a waiting job before all others that have yet to start. */
  async raise(name: string): Promise<void> {
    const stages = await Promise.all(
      FIRST_STAGES.map((stage) => this.queue.getJob(queueId(name, stage))),
    );
    const queued = stages.find((found) => found !== undefined);
    if (queued && (await this.place(name)))
      await queued.changePriority({ priority: RAISED_PRIORITY });
    // Listed in error, it would stay the oldest, and so keep every other job from being raised.
    else await this.line.forget([name]);
  }

  /** Takes a job out of the queue, or tells its worker to drop it. */
  async withdraw(job: Job): Promise<void> {
    const name = jobName(job);
    await Promise.all([
      ...STAGES.map((stage) => this.queue.remove(queueId(name, stage))),
      this.line.forget([name]),
      this.redis.publish(cancelChannel(this.prefix), name),
    ]);
    this.announce(job);
  }

  /** A paused queue takes jobs, and starts none. */
  async setPaused(isPaused: boolean): Promise<void> {
    await (isPaused ? this.queue.pause() : this.queue.resume());
  }

  isPaused(): Promise<boolean> {
    return this.queue.isPaused();
  }

  /** A hint that may be lost. */
  announce(job: Job): void {
    this.redis.publish(jobChannel(this.prefix, jobName(job)), '').catch(() => undefined);
  }

  /** From 1; null for a job that is not waiting to start. */
  async place(name: string): Promise<number | null> {
    const ranks = FIRST_STAGES.map((stage) =>
      this.redis.zrank(this.queue.toKey('prioritized'), queueId(name, stage)),
    );
    const ahead = (await Promise.all(ranks)).find((rank) => rank !== null);
    return ahead === undefined ? null : ahead + 1;
  }

  /** Those of the named jobs that the queue holds in no stage. */
  async missing(names: readonly string[]): Promise<string[]> {
    const counts = await Promise.all(
      names.map((name) =>
        this.redis.exists(STAGES.map((stage) => this.queue.toKey(queueId(name, stage)))),
      ),
    );
    return names.filter((_, index) => counts[index] === 0);
  }

  /** A waiting job's place, or else a begun one's progress. Neither while Redis is away. */
  async whereIs(name: string): Promise<{ place: number | null; progress: Progress | null }> {
    try {
      const place = await this.place(name);
      return { place, progress: place ? null : await this.progress(name) };
    } catch {
      return { place: null, progress: null };
    }
  }

  /** Null until a worker has begun the job. */
  async progress(name: string): Promise<Progress | null> {
    const [compile, run, work] = await Promise.all(
      STAGES.map((stage) => this.queue.getJob(queueId(name, stage))),
    );
    const reported = progressSchema.safeParse((run ?? work)?.progress).data;
    const begun = run ?? (compile ?? work)?.processedOn;
    return reported ?? (begun ? { stage: 'compiling', done: 0, total: 0, tests: [] } : null);
  }

  async close(): Promise<void> {
    await this.queue.close();
    this.redis.disconnect();
  }
}
