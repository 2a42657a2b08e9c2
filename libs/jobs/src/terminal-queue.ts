import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { idSchema } from '#libs/names';
import { parentSchema, workspaceKeySchema } from '#libs/store';
import { handBackIfPaused } from './hand-back.js';
import { openRedis, type SharedState } from './redis.js';

const QUEUE_NAME = 'terminals';

/** Not on disk, unlike other jobs: a terminal means nothing once its connection is gone. */
export const terminalJobSchema = z.object({
  id: idSchema,
  workspace: workspaceKeySchema,
  parent: parentSchema,
  program: z.string(),
  args: z.array(z.string()),
  idleSeconds: z.number(),
  totalSeconds: z.number(),
});
export type TerminalJob = z.infer<typeof terminalJobSchema>;

/** A queue of their own, so that a worker can give terminals only some of its slots. */
export class TerminalQueue {
  private readonly queue: Queue<TerminalJob>;

  constructor({ redis, prefix }: SharedState) {
    const options = {
      connection: redis,
      prefix,
      skipWaitingForReady: true,
      skipVersionCheck: true,
    };
    this.queue = new Queue<TerminalJob>(QUEUE_NAME, options).on('error', () => undefined);
  }

  async add(job: TerminalJob): Promise<void> {
    await this.queue.add('terminal', job, {
      jobId: `terminal-${job.id}`,
      removeOnComplete: true,
      removeOnFail: true,
    });
  }

  /** Does nothing to one that has begun. */
  async withdraw(id: string): Promise<void> {
    await this.queue.remove(`terminal-${id}`);
  }

  close(): Promise<void> {
    return this.queue.close();
  }
}

/** At most half of a worker's slots, so that judging always has some. */
export const terminalSlots = (slots: number): number => Math.floor(slots / 2);

export class TerminalConsumer {
  private readonly connection?: Redis;
  private readonly worker?: Worker;
  private readonly open = new Set<Promise<void>>();

  constructor(
    options: { redisUrl: string; prefix: string; slots: number },
    handle: (job: TerminalJob, signal: AbortSignal) => Promise<void>,
  ) {
    const concurrency = terminalSlots(options.slots);
    if (concurrency === 0) return;
    this.connection = openRedis(options.redisUrl, { maxRetriesPerRequest: null });
    this.worker = new Worker(
      QUEUE_NAME,
      async (job, token, signal) => {
        await handBackIfPaused(this.worker, job, token);
        const terminal = handle(terminalJobSchema.parse(job.data), signal as AbortSignal);
        this.open.add(terminal);
        await terminal.finally(() => this.open.delete(terminal));
      },
      {
        connection: this.connection,
        prefix: options.prefix,
        concurrency,
        maxStalledCount: 0,
        runRetryDelay: 500,
      },
    ).on('error', () => undefined);
  }

  get busySlots(): number {
    return this.open.size;
  }

  /** Open terminals go on either way. */
  async setTaking(isTaking: boolean): Promise<void> {
    await (isTaking ? this.worker?.resume() : this.worker?.pause(true));
  }

  /** Ends the terminals that are still open at the deadline. */
  async close(deadlineMs: number): Promise<void> {
    await this.setTaking(false);
    const deadline = sleep(deadlineMs, undefined, { ref: false });
    await Promise.race([Promise.allSettled(this.open), deadline]);
    this.worker?.cancelAllJobs();
    await this.worker?.close(true);
    this.connection?.disconnect();
  }
}
