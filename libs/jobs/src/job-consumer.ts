import { EventEmitter } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job as QueuedJob, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Logger } from '#libs/runtime';
import type { MeasureJob, SolutionJob, Store, TaskJob } from '#libs/store';
import { type Job, jobName, jobSchema } from '#libs/store';
import { KILLED_WORKERS_LIMIT } from './attempts.js';
import {
  cancelChannel,
  type JobContext,
  type Progress,
  QUEUE_NAME,
  queueId,
  type Stage,
  STAGES,
} from './contract.js';
import { Fleet } from './fleet.js';
import { handBackIfPaused } from './hand-back.js';
import type { JobQueue } from './job-queue.js';
import { turnOf } from './priorities.js';
import { ProgressReporter } from './progress-reporter.js';
import { openRedis } from './redis.js';
import { SlotGate } from './slot-gate.js';

/** One handler for each stage. A throw means that the infrastructure failed, and is retried. */
export interface JobHandlers {
  compile(job: SolutionJob, context: JobContext): Promise<'compiled' | 'finished'>;
  run(job: SolutionJob, context: JobContext): Promise<'finished'>;
  work(job: TaskJob, context: JobContext): Promise<'finished'>;
  measure(job: MeasureJob, context: JobContext): Promise<'finished'>;
}

export interface ConsumerEvents {
  /** A job's first stage has begun, for the first time. */
  started: [{ job: Job; waitedMs: number }];
  /** A stage has ended, with `error` where it will be tried again. */
  ended: [{ job: Job; stage: Stage; tookMs: number; error?: unknown }];
}

/** A dead worker's job runs again after one lock and at most two checks. */
const LOCK_MS = 8000;
const STALLED_CHECK_MS = 2000;
const ABORT_GRACE_MS = 1000;

/** Bookkeeping in Redis, which no job may wait or fail for. */
const ignore = (): undefined => undefined;

/** Takes jobs from the queue, as many at once as there are slots. */
export class JobConsumer extends EventEmitter<ConsumerEvents> {
  private readonly redis: Redis;
  private readonly subscriber: Redis;
  private readonly worker: Worker<Job, void, Stage>;
  private readonly running = new Set<Promise<unknown>>();
  private readonly gate = new SlotGate();

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly handlers: JobHandlers,
    private readonly logger: Logger,
    private readonly options: { redisUrl: string; slots: number; workerId: string },
  ) {
    super();
    this.redis = openRedis(options.redisUrl, { maxRetriesPerRequest: null });
    this.worker = new Worker(
      QUEUE_NAME,
      async (queued, token, signal) => {
        await handBackIfPaused(this.worker, queued, token);
        await this.track(this.process(queued, signal as AbortSignal));
      },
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

    this.subscriber = openRedis(options.redisUrl, { maxRetriesPerRequest: null });
    this.subscriber.subscribe(cancelChannel(queue.prefix)).catch(ignore);
    this.subscriber.on('message', (_channel, name) => {
      for (const stage of STAGES) this.worker.cancelJob(queueId(name, stage), 'it was cancelled');
    });
  }

  get busySlots(): number {
    return this.running.size;
  }

  /** Jobs under way go on either way. */
  async setTaking(isTaking: boolean): Promise<void> {
    await (isTaking ? this.worker.resume() : this.worker.pause(true));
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
    this.subscriber.disconnect();
  }

  private async process(queued: QueuedJob<Job, void, Stage>, signal: AbortSignal): Promise<void> {
    const [stage, start, given] = [queued.name, Date.now(), jobSchema.parse(queued.data)];
    const logger = this.logger.child({ requestId: given.requestId, jobId: jobName(given), stage });
    const reporter = new ProgressReporter(async (progress) => {
      if (this.queue.connected) await queued.updateProgress(progress);
      this.queue.announce(given);
    });
    try {
      if (stage !== 'run') this.noteStart(given, queued.priority).catch(ignore);
      const job = queued.stalledCounter > 0 ? await this.inherit(given) : given;
      const killedWorkers = await new Fleet(this.queue).countDead(job.lostWorkers ?? []);
      const report = (progress: Progress): void => reporter.report(progress);
      const context = { signal, logger, report, killedWorkers };
      // On its last chance a job runs alone, so that none is blamed for a neighbour's deed.
      const isSuspect = killedWorkers === KILLED_WORKERS_LIMIT - 1;
      const state = await this.gate.pass(isSuspect, () => this.handle(job, stage, context));
      if (state === 'compiled') await this.queue.enqueue(job, 'run');
      else {
        this.queue.announce(job);
        this.queue.history.noteFinish().catch(ignore);
      }
      this.emit('ended', { job, stage, tookMs: Date.now() - start });
    } catch (error) {
      logger.warn({ err: error }, 'job failed and will be tried again');
      this.emit('ended', { job: given, stage, tookMs: Date.now() - start, error });
      throw error;
    } finally {
      reporter.stop();
    }
  }

  private async noteStart(job: Job, priority: number): Promise<void> {
    const waitedMs = Math.max(0, Date.now() - Date.parse(job.createdAt));
    if (!(await this.queue.line.leave(job, turnOf(priority)))) return;
    this.emit('started', { job, waitedMs });
    await this.queue.history.noteStart(waitedMs);
  }

  /** For a job whose lock lapsed: adds the worker that held it to those lost with it, on disk. */
  private async inherit(job: Job): Promise<Job> {
    const recorded = await this.store.jobs.find(jobName(job));
    const holder = (await this.queue.running.find(jobName(job)))?.worker;
    if (!recorded || !holder || recorded.lostWorkers?.includes(holder)) return recorded ?? job;
    const inherited = { ...recorded, lostWorkers: [...(recorded.lostWorkers ?? []), holder] };
    await this.store.jobs.update(inherited);
    return inherited;
  }

  private async handle(
    job: Job,
    stage: Stage,
    context: JobContext,
  ): Promise<'compiled' | 'finished'> {
    const listed = this.queue.running.add(job, stage, this.options.workerId).catch(ignore);
    this.queue.announce(job);
    try {
      if (job.kind === 'task') return await this.handlers.work(job, context);
      if (job.kind === 'measure') return await this.handlers.measure(job, context);
      return await this.handlers[stage === 'run' ? 'run' : 'compile'](job, context);
    } finally {
      listed.then((release) => release?.()).catch(ignore);
    }
  }

  private track(work: Promise<void>): Promise<void> {
    const settled: Promise<unknown> = work.catch(ignore).then(() => this.running.delete(settled));
    this.running.add(settled);
    return work;
  }

  private async settle(deadlineMs: number): Promise<void> {
    await Promise.race([Promise.all(this.running), sleep(deadlineMs, undefined, { ref: false })]);
  }
}
