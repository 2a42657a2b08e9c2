import type { JobQueue } from './job-queue.js';

const COUNT = `
local count = redis.call('INCR', KEYS[1])
if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
return {count, redis.call('PTTL', KEYS[1])}`;

/** Counts events in windows that start with their first event, across all gateways. */
export class RateLimit {
  constructor(
    private readonly queue: JobQueue,
    private readonly rule: { name: string; most: number; windowMs: number },
  ) {}

  /** Returns 0 where the event may go ahead, else the seconds to wait. A `most` of 0 is no limit. */
  async take(subject: string): Promise<number> {
    const { name, most, windowMs } = this.rule;
    if (most === 0) return 0;
    const key = `${this.queue.prefix}:rate:${name}:${subject}`;
    const [count, leftMs] = (await this.queue.redis.eval(COUNT, 1, key, windowMs)) as number[];
    return (count ?? 0) <= most ? 0 : Math.max(1, Math.ceil((leftMs ?? 0) / 1000));
  }
}
