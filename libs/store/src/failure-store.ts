import { z } from 'zod';
import { timeSchema } from '#libs/names';
import { list } from './disk.js';
import { judgeJobSchema, type JudgeJob, jobName } from './job-store.js';
import { type Paths, within } from './paths.js';
import { readRecord } from './reading.js';
import { recordText, type Writer } from './writer.js';

const failureSchema = z.object({
  job: judgeJobSchema,
  at: timeSchema,
  cause: z.string(),
  detail: z.string().optional(),
});
export type Failure = z.infer<typeof failureSchema>;

/** Sorts by the job's age, and is the same however often the job is run. */
export const failureName = (job: JudgeJob): string =>
  `${Date.parse(job.createdAt)}-${jobName(job)}`;

/** The submits that ended as a Judge Error or were cancelled, until an administrator has seen to them. */
export class FailureStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  add(failure: Failure): Promise<void> {
    return this.writer.replace(this.pathOf(failureName(failure.job)), recordText(failure));
  }

  /** The newest first. */
  async names(): Promise<string[]> {
    return (await list(this.paths.failures()))
      .filter((name) => /^\d/.test(name))
      .sort()
      .reverse();
  }

  async find(name: string): Promise<Failure | null> {
    return /^[\da-f-]{1,80}$/.test(name) ? readRecord(this.pathOf(name), failureSchema) : null;
  }

  async remove(name: string): Promise<void> {
    await this.writer.remove(this.pathOf(name));
  }

  private pathOf(name: string): string {
    return within(this.paths.failures(), name);
  }
}
