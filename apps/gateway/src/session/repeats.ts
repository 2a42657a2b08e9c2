import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Refusal } from '#libs/errors';
import { JobQueue } from '#libs/jobs';

const UNDER_WAY = '';
const WORK_SECONDS = 60;
const REMEMBERED_SECONDS = 120;
const POLL_MS = 50;

/** Makes a request that arrives twice, by a double click or a retry, happen once. */
@Injectable()
export class Repeats {
  constructor(private readonly queue: JobQueue) {}

  /** A repeat waits for the first's outcome, and gets the same. A throw is not remembered. */
  async once<T>(fingerprint: string, work: () => Promise<T>): Promise<T> {
    const { redis, prefix } = this.queue;
    const key = `${prefix}:outcome:${fingerprint}`;
    for (const deadline = Date.now() + WORK_SECONDS * 1000; Date.now() < deadline;) {
      if (await redis.set(key, UNDER_WAY, 'EX', WORK_SECONDS, 'NX')) return this.perform(key, work);
      const outcome = await redis.get(key);
      if (outcome) return JSON.parse(outcome) as T;
      await sleep(POLL_MS);
    }
    throw new Refusal(
      'unavailable',
      'The site is still busy with this request. Reload the page in a moment.',
    );
  }

  /** Once the work is done, losing Redis must not turn it into a failure. */
  private async perform<T>(key: string, work: () => Promise<T>): Promise<T> {
    const { redis } = this.queue;
    try {
      const outcome = await work();
      await redis
        .set(key, JSON.stringify(outcome), 'EX', REMEMBERED_SECONDS)
        .catch(() => undefined);
      return outcome;
    } catch (error) {
      await redis.del(key).catch(() => undefined);
      throw error;
    }
  }
}
