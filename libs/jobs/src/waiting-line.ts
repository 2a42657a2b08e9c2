import { accountOf, type Job, JOB_CLASSES, jobName } from '#libs/store';
import type { SharedState } from './redis.js';

/*
 * Accounts take turns. Each class has a current round, which is that of the job last started. An
 * account's next job is due in the round after its last one, or in the current round if that is
 * later. So a newcomer goes next, and no number of jobs earns an account two places in one round.
 */
const JOIN = `
if redis.call('ZCARD', KEYS[1]) == 0 then redis.call('DEL', KEYS[2]) end
redis.call('ZADD', KEYS[1], 'NX', ARGV[3], ARGV[1])
if ARGV[4] == 'rejudge' then redis.call('SADD', KEYS[3], ARGV[1]) end
local round, last = unpack(redis.call('HMGET', KEYS[2], '+round', ARGV[2]))
local turn = math.max(tonumber(round) or 1, (tonumber(last) or 0) + 1)
redis.call('HSET', KEYS[2], ARGV[2], turn)
return turn`;

const LEAVE = `
local round = tonumber(redis.call('HGET', KEYS[2], '+round')) or 0
local removed = redis.call('ZREM', KEYS[1], ARGV[1])
if removed == 1 and tonumber(ARGV[2]) > round then redis.call('HSET', KEYS[2], '+round', ARGV[2]) end
if removed == 1 then redis.call('INCR', KEYS[4]) end
redis.call('SREM', KEYS[3], ARGV[1])
return removed`;

/** So that raised jobs can never take more than a share of the workers. */
const STARTS_BETWEEN_RAISES = 4;

export interface Waiting {
  name: string;
  class: Job['class'];
  since: number;
}

/** The jobs that have yet to start, by class and age. BullMQ holds their order; this decides it. */
export class WaitingLine {
  constructor(private readonly shared: SharedState) {}

  /** Returns the job's turn. */
  async join(job: Job): Promise<number> {
    const args = [jobName(job), accountOf(job), Date.parse(job.createdAt), job.kind];
    return (await this.shared.redis.eval(JOIN, 3, ...this.keysOf(job.class), ...args)) as number;
  }

  /** False where the job was not waiting: it is being tried again. */
  async leave(job: Job, turn: number): Promise<boolean> {
    const keys = [...this.keysOf(job.class), this.startsKey];
    return (await this.shared.redis.eval(LEAVE, keys.length, ...keys, jobName(job), turn)) === 1;
  }

  async forget(names: readonly string[]): Promise<void> {
    if (names.length === 0) return;
    const { redis } = this.shared;
    await Promise.all(
      JOB_CLASSES.flatMap((jobClass) => {
        const [waiting, , rejudges] = this.keysOf(jobClass);
        return [redis.srem(rejudges, [...names]), redis.zrem(waiting, [...names])];
      }),
    );
  }

  /** How many wait in these classes, less those of rejudges, which are fed a few at a time. */
  async backlog(classes: readonly Job['class'][]): Promise<number> {
    const { redis } = this.shared;
    const counts = classes.map(async (jobClass) => {
      const [waiting, , rejudges] = this.keysOf(jobClass);
      const [all, exempt] = await Promise.all([redis.zcard(waiting), redis.scard(rejudges)]);
      return all - exempt;
    });
    return (await Promise.all(counts)).reduce((sum, count) => sum + count, 0);
  }

  async counts(): Promise<Record<Job['class'], number>> {
    const counts = JOB_CLASSES.map(async (jobClass) => [
      jobClass,
      await this.shared.redis.zcard(this.keysOf(jobClass)[0]),
    ]);
    return Object.fromEntries(await Promise.all(counts)) as Record<Job['class'], number>;
  }

  /** The oldest first; all of them, without `most`. */
  async oldest(most = Infinity): Promise<Waiting[]> {
    const classes = JOB_CLASSES.map(async (jobClass) => {
      const words = await this.shared.redis.zrange(
        this.keysOf(jobClass)[0],
        0,
        String(Number.isFinite(most) ? most - 1 : -1),
        'WITHSCORES',
      );
      return words.flatMap((name, index) =>
        index % 2 === 0 ? { name, class: jobClass, since: Number(words[index + 1]) } : [],
      );
    });
    return (await Promise.all(classes))
      .flat()
      .sort((a, b) => a.since - b.since)
      .slice(0, most);
  }

  /** The oldest job, if it has waited since before `time` and enough others have started since the last such one. */
  async takeOverdue(time: number): Promise<string | null> {
    const { redis } = this.shared;
    const [oldest] = await this.oldest(1);
    if (
      !oldest ||
      oldest.since > time ||
      Number(await redis.get(this.startsKey)) < STARTS_BETWEEN_RAISES
    )
      return null;
    await redis.del(this.startsKey);
    return oldest.name;
  }

  private keysOf(jobClass: Job['class']): [waiting: string, turns: string, rejudges: string] {
    const { prefix } = this.shared;
    const keyOf = (name: string): string => `${prefix}:${name}:${jobClass}`;
    return [keyOf('waiting'), keyOf('turns'), keyOf('waiting-rejudges')];
  }

  private get startsKey(): string {
    return `${this.shared.prefix}:starts-since-raise`;
  }
}
