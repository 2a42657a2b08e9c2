import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Id } from '#libs/names';
import type { Logger } from '#libs/runtime';
import { accountOf, type Job, jobName } from '#libs/store';
import { jobChannel, keyPrefix, priorityOf, type Progress, progressSchema } from './contract.js';
import { FIRST_STAGES, firstStageOf, QUEUE_NAME, queueId, type Stage, STAGES } from './contract.js';
import { connectRedis } from './redis.js';

/** A count that missed a job's end corrects itself after this long without a new job. */
const UNFINISHED_TTL_SECONDS = 3600;

/** The producer's side of the queue. Every call fails at once while Redis is away. */
export class JobQueue {
  readonly prefix: string;
  private readonly queue: Queue<Job>;

  private constructor(
    readonly redis: Redis,
    siteId: Id,
  ) {
    this.prefix = keyPrefix(siteId);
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
    const unfinished = stage === 'run' ? 0 : await this.countUnfinished(job);
    await this.queue.add(stage, job, {
      jobId: queueId(jobName(job), stage),
      priority: priorityOf(job.class, stage, unfinished),
    });
  }

  async noteFinished(job: Job): Promise<void> {
    await this.redis.srem(this.unfinishedKey(job), jobName(job));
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

  private async countUnfinished(job: Job): Promise<number> {
    const key = this.unfinishedKey(job);
    const [, , count] = await Promise.all([
      this.redis.sadd(key, jobName(job)),
      this.redis.expire(key, UNFINISHED_TTL_SECONDS),
      this.redis.scard(key),
    ]);
    return count;
  }

  private unfinishedKey(job: Job): string {
    return `${this.prefix}:unfinished:${accountOf(job)}`;
  }
}
