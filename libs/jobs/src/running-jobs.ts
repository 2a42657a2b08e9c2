import { z } from 'zod';
import { type Job, jobName, jobSchema } from '#libs/store';
import { type Stage, STAGES } from './contract.js';
import type { SharedState } from './redis.js';

const runningSchema = z.object({
  worker: z.string(),
  stage: z.enum(STAGES),
  since: z.number(),
  job: jobSchema,
});
export type RunningJob = z.infer<typeof runningSchema>;

/** A worker that lost a job must not strike out the one that took it over. */
const RELEASE = `
local entry = redis.call('HGET', KEYS[1], ARGV[1])
if entry == ARGV[2] then redis.call('HDEL', KEYS[1], ARGV[1]) end`;

/** Which worker runs which job. An entry that outlasts its job's lock names a worker that was lost. */
export class RunningJobs {
  constructor(private readonly shared: SharedState) {}

  /** Returns the way to strike the entry out. */
  async add(job: Job, stage: Stage, worker: string): Promise<() => Promise<void>> {
    const { redis } = this.shared;
    const entry = JSON.stringify({ worker, stage, since: Date.now(), job } satisfies RunningJob);
    await redis.hset(this.key, jobName(job), entry);
    return async () => {
      await redis.eval(RELEASE, 1, this.key, jobName(job), entry);
    };
  }

  async find(name: string): Promise<RunningJob | null> {
    const entry = await this.shared.redis.hget(this.key, name);
    return entry ? runningSchema.parse(JSON.parse(entry)) : null;
  }

  async list(): Promise<RunningJob[]> {
    const entries = await this.shared.redis.hvals(this.key);
    return entries.flatMap((entry) => runningSchema.safeParse(JSON.parse(entry)).data ?? []);
  }

  names(): Promise<string[]> {
    return this.shared.redis.hkeys(this.key);
  }

  async forget(names: readonly string[]): Promise<void> {
    if (names.length > 0) await this.shared.redis.hdel(this.key, ...names);
  }

  private get key(): string {
    return `${this.shared.prefix}:running`;
  }
}
