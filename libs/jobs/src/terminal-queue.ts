import { Queue, Worker } from 'bullmq';
import { z } from 'zod';
import { idSchema } from '#libs/names';
import { parentSchema, workspaceKeySchema } from '#libs/store';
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

/** At most half of a worker's slots, so that judging always has some. Returns the way to stop. */
export function consumeTerminals(
  options: { redisUrl: string; prefix: string; slots: number },
  handle: (job: TerminalJob, signal: AbortSignal) => Promise<void>,
): () => Promise<void> {
  const concurrency = Math.floor(options.slots / 2);
  if (concurrency === 0) return () => Promise.resolve();
  const connection = openRedis(options.redisUrl, { maxRetriesPerRequest: null });
  const worker = new Worker(
    QUEUE_NAME,
    (job, _token, signal) => handle(terminalJobSchema.parse(job.data), signal as AbortSignal),
    {
      connection,
      prefix: options.prefix,
      concurrency,
      maxStalledCount: 0,
      runRetryDelay: 500,
    },
  ).on('error', () => undefined);
  return async () => {
    worker.cancelAllJobs();
    await worker.close(true);
    connection.disconnect();
  };
}
