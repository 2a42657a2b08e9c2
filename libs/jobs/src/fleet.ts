import { z } from 'zod';
import type { SharedState } from './redis.js';

export const HEARTBEAT_MS = 2000;
/** Less than a job's lock, so that a dead worker is known to be dead when its job is taken over. */
const SILENT_MS = 6000;
const STARTING_MS = 120_000;
const FORGOTTEN_MS = 10 * 60_000;

export const workerReportSchema = z.object({
  /** New at each start. */
  id: z.string(),
  host: z.string(),
  pid: z.number(),
  startedAt: z.number(),
  /** A drained worker has finished its jobs, and takes none. An ailing one says why in `fault`. */
  state: z.enum(['working', 'draining', 'drained', 'ailing']),
  fault: z.string().nullable(),
  slots: z.number(),
  cores: z.number(),
  /** The host's load average over a minute. */
  load: z.number(),
  sandbox: z.string(),
  /** Of EPM, Node and each language, by name. */
  versions: z.record(z.string(), z.string()),
  /** How this worker differs from the site, in words. */
  differences: z.array(z.string()),
  /** The CPU time of a fixed piece of work in its sandbox. */
  calibrationMs: z.number().nullable(),
});
export type WorkerReport = z.infer<typeof workerReportSchema>;

export interface WorkerStatus extends WorkerReport {
  /** Its heartbeat has stopped, and it did not sign off. */
  isLost: boolean;
  /** An administrator has asked it to take no more jobs. */
  drainAsked: boolean;
}

/** What workers say of themselves. Liveness goes by Redis's clock, since hosts' clocks differ. */
export class Fleet {
  constructor(private readonly shared: SharedState) {}

  /** For a worker that is making its sandboxes, which nobody is to take for a dead one's. */
  async noteStarting(id: string): Promise<void> {
    await this.shared.redis.set(this.keyOf('alive', id), '', 'PX', STARTING_MS);
  }

  /**
   * A heartbeat. Returns whether the worker is asked to drain. `wasAsked` is the last answer, which
   * stands where Redis has forgotten the worker.
   */
  async report(report: WorkerReport, wasAsked = false): Promise<boolean> {
    const { redis } = this.shared;
    if (wasAsked && !(await redis.exists(this.keyOf('report', report.id))))
      await this.askToDrain(report.id, true);
    const [drains] = await Promise.all([
      redis.exists(this.keyOf('drain', report.id)),
      redis.set(this.keyOf('alive', report.id), '', 'PX', SILENT_MS),
      redis.set(this.keyOf('report', report.id), JSON.stringify(report), 'PX', FORGOTTEN_MS),
      redis.pexpire(this.keyOf('drain', report.id), FORGOTTEN_MS),
      redis.sadd(this.idsKey, report.id),
    ]);
    return drains === 1;
  }

  async signOff(id: string): Promise<void> {
    const { redis } = this.shared;
    await Promise.all([
      redis.del(['alive', 'report', 'drain'].map((kind) => this.keyOf(kind, id))),
      redis.srem(this.idsKey, id),
    ]);
  }

  async list(): Promise<WorkerStatus[]> {
    const { redis } = this.shared;
    const workers = (await redis.smembers(this.idsKey)).sort().map(async (id) => {
      const [text, alive, drain] = await redis.mget(
        ['report', 'alive', 'drain'].map((kind) => this.keyOf(kind, id)),
      );
      if (!text) await redis.srem(this.idsKey, id);
      const report = text && workerReportSchema.safeParse(JSON.parse(text)).data;
      return report ? [{ ...report, isLost: alive === null, drainAsked: drain !== null }] : [];
    });
    return (await Promise.all(workers)).flat();
  }

  /** How many of these workers have stopped for good, as far as anyone can tell. */
  async countDead(ids: readonly string[]): Promise<number> {
    if (ids.length === 0) return 0;
    return ids.length - (await this.shared.redis.exists(ids.map((id) => this.keyOf('alive', id))));
  }

  async askToDrain(id: string, drains: boolean): Promise<void> {
    const [{ redis }, key] = [this.shared, this.keyOf('drain', id)];
    await (drains ? redis.set(key, '', 'PX', FORGOTTEN_MS) : redis.del(key));
  }

  private keyOf(kind: string, id: string): string {
    return `${this.shared.prefix}:worker-${kind}:${id}`;
  }

  private get idsKey(): string {
    return `${this.shared.prefix}:workers`;
  }
}
