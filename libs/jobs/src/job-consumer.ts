import { setTimeout as sleep } from 'node:timers/promises';
import { type Job as QueuedJob, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from '#libs/runtime';
import {
  type Job,
  jobName,
  jobSchema,
  type JudgeJob,
  type MeasureJob,
  type TaskJob,
} from '#libs/store';
import { type Progress, QUEUE_NAME, type Stage } from './contract.js';
import type { JobQueue } from './job-queue.js';
import { ProgressReporter } from './progress-reporter.js';
import { openRedis } from './redis.js';

export interface JobContext {
  /** Fires when this worker has lost the job, or is stopping. */
  signal: AbortSignal;
  logger: Logger;
  report: (progress: Progress) => void;
}

/** One handler for each stage. A throw means that the infrastructure failed, and is retried. */
export interface JobHandlers {
  compile(job: JudgeJob, context: JobContext): Promise<'compiled' | 'finished'>;
  run(job: JudgeJob, context: JobContext): Promise<'finished'>;
  work(job: TaskJob, context: JobContext): Promise<'finished'>;
  measure(job: MeasureJob, context: JobContext): Promise<'finished'>;
}

/** A dead worker's job runs again after one lock and at most two checks. */
const LOCK_MS = 8000;
const STALLED_CHECK_MS = 2000;
const ABORT_GRACE_MS = 1000;

/** Takes jobs from the queue, as many at once as there are slots. */
export class JobConsumer {
  private readonly redis: Redis;
  private readonly worker: Worker<Job, void, Stage>;
  private readonly running = new Set<Promise<unknown>>();

  constructor(
    private readonly queue: JobQueue,
    private readonly handlers: JobHandlers,
    private readonly logger: Logger,
    options: { redisUrl: string; slots: number },
  ) {
    this.redis = openRedis(options.redisUrl, { maxRetriesPerRequest: null });
    this.worker = new Worker(
      QUEUE_NAME,
      (queued, _token, signal) => this.track(this.process(queued, signal as AbortSignal)),
      {
        connection: this.redis,
        prefix: queue.prefix,
        concurrency: options.slots,
        lockDuration: LOCK_MS,
        lockRenewTime: LOCK_MS / 4,
        stalledInterval: STALLED_CHECK_MS,
        maxStalledCount: 100,
        runRetryDelay: 500,
      },
    );
    this.worker.on('lockRenewalFailed', (ids) => {
      for (const id of ids) this.worker.cancelJob(id, 'its lock was lost');
    });
    this.worker.on('error', (error) => logger.debug({ err: error }, 'queue error'));
  }

  /** Lets running jobs finish within the deadline, then abandons them to other workers. */
  async close(deadlineMs: number): Promise<void> {
    await this.worker.pause(true);
    await this.settle(deadlineMs);
    this.worker.cancelAllJobs('the worker is stopping');
    await this.settle(ABORT_GRACE_MS);
    // Only an unforced close tells Redis of the last jobs' ends, and it waits for ever for Redis.
    const closed = this.worker.close(!this.queue.connected || this.running.size > 0);
    await Promise.race([closed, sleep(ABORT_GRACE_MS, undefined, { ref: false })]);
    this.redis.disconnect();
  }

  private async process(queued: QueuedJob<Job, void, Stage>, signal: AbortSignal): Promise<void> {
    const job = jobSchema.parse(queued.data);
    const stage = queued.name;
    const logger = this.logger.child({ requestId: job.requestId, jobId: jobName(job), stage });
    const reporter = new ProgressReporter(async (progress) => {
      if (this.queue.connected) await queued.updateProgress(progress);
      this.queue.announce(job);
    });
    try {
      this.queue.announce(job);
      const report = (progress: Progress): void => reporter.report(progress);
      const context = { signal, logger, report };
      const state = await this.handle(job, stage, context);
      if (state === 'compiled') await this.queue.enqueue(job, 'run');
      else {
        this.queue.announce(job);
        await this.queue.noteFinished(job).catch(() => undefined);
      }
    } catch (error) {
      logger.warn({ err: error }, 'job failed and will be tried again');
      throw error;
    } finally {
      reporter.stop();
    }
  }

  private handle(job: Job, stage: Stage, context: JobContext): Promise<'compiled' | 'finished'> {
    if (job.kind === 'task') return this.handlers.work(job, context);
    if (job.kind === 'measure') return this.handlers.measure(job, context);
    return this.handlers[stage === 'run' ? 'run' : 'compile'](job, context);
  }

  private track(work: Promise<void>): Promise<void> {
    const settled: Promise<unknown> = work
      .catch(() => undefined)
      .then(() => this.running.delete(settled));
    this.running.add(settled);
    return work;
  }

  private async settle(deadlineMs: number): Promise<void> {
    await Promise.race([Promise.all(this.running), sleep(deadlineMs, undefined, { ref: false })]);
  }
}
