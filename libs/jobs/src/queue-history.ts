import type { SharedState } from './redis.js';

export const PERIOD_MS = 10_000;
export const PERIODS_KEPT = 360;

/** The upper bounds of the classes into which waiting times are counted. A last class has none. */
export const WAIT_BOUNDS_MS = [
  10, 25, 50, 100, 250, 500, 1000, 2000, 3000, 5000, 7500, 10_000, 15_000, 20_000, 30_000, 45_000,
  60_000, 120_000, 300_000, 600_000, 1_800_000,
];

export interface Period {
  start: number;
  /** The jobs waiting when the sweeper last looked; null where none did. */
  depth: number | null;
  finished: number;
  /** How many jobs started after a wait of each class. */
  waits: number[];
}

/** The queue's last hour, in counters of a fixed size whatever the load. */
export class QueueHistory {
  constructor(private readonly shared: SharedState) {}

  noteStart(waitedMs: number): Promise<void> {
    const index = WAIT_BOUNDS_MS.filter((bound) => waitedMs > bound).length;
    return this.write((key) => this.shared.redis.hincrby(key, `wait${index}`, 1));
  }

  noteFinish(): Promise<void> {
    return this.write((key) => this.shared.redis.hincrby(key, 'finished', 1));
  }

  noteDepth(depth: number): Promise<void> {
    return this.write((key) => this.shared.redis.hset(key, 'depth', depth));
  }

  /** The latest periods, the oldest first. The last is still under way. */
  read(count = PERIODS_KEPT): Promise<Period[]> {
    const latest = Math.floor(Date.now() / PERIOD_MS);
    const periods = Array.from({ length: count }, async (_, index) => {
      const number = latest - count + 1 + index;
      const fields: Partial<Record<string, string>> = await this.shared.redis.hgetall(
        this.keyOf(number),
      );
      return {
        start: number * PERIOD_MS,
        depth: fields.depth === undefined ? null : Number(fields.depth),
        finished: Number(fields.finished ?? 0),
        waits: [...WAIT_BOUNDS_MS, Infinity].map((_, bound) => Number(fields[`wait${bound}`] ?? 0)),
      };
    });
    return Promise.all(periods);
  }

  private async write(change: (key: string) => Promise<unknown>): Promise<void> {
    const key = this.keyOf(Math.floor(Date.now() / PERIOD_MS));
    await Promise.all([change(key), this.shared.redis.pexpire(key, PERIODS_KEPT * PERIOD_MS)]);
  }

  private keyOf(period: number): string {
    return `${this.shared.prefix}:history:${period}`;
  }
}
