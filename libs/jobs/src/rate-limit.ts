import { Refusal } from '#libs/errors';
import type { SharedState } from './redis.js';

const COUNT = `
local count = redis.call('INCR', KEYS[1])
if count == 1 then redis.call('PEXPIRE', KEYS[1], ARGV[1]) end
return {count, redis.call('PTTL', KEYS[1])}`;

const FORGIVE = `if redis.call('EXISTS', KEYS[1]) == 1 then redis.call('DECR', KEYS[1]) end`;

function describeWait(seconds: number): string {
  if (seconds < 120) return `${seconds} s`;
  return seconds < 7200
    ? `${Math.ceil(seconds / 60)} minutes`
    : `${Math.ceil(seconds / 3600)} hours`;
}

/** Counts events in windows that start with their first event, across all gateways. */
export class RateLimit {
  constructor(
    private readonly shared: SharedState,
    /** A `most` of 0 is no limit. `refusal` is the sentence that states the limit. */
    private readonly rule: { name: string; most: number; windowMs: number; refusal: string },
  ) {}

  /** Refuses an event past the limit, and says when to retry. */
  async count(subject: string): Promise<void> {
    const { most, windowMs, refusal } = this.rule;
    if (most === 0) return;
    const counted = await this.shared.redis.eval(COUNT, 1, this.keyOf(subject), windowMs);
    const [count, leftMs] = counted as [number, number];
    if (count <= most) return;
    const wait = Math.max(1, Math.ceil(leftMs / 1000));
    throw new Refusal('too-many', `${refusal} Try again in ${describeWait(wait)}.`, wait);
  }

  /** Takes back an event that failed through no fault of its subject. */
  async forgive(subject: string): Promise<void> {
    await this.shared.redis.eval(FORGIVE, 1, this.keyOf(subject));
  }

  private keyOf(subject: string): string {
    return `${this.shared.prefix}:rate:${this.rule.name}:${subject}`;
  }
}
