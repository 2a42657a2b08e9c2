import { rm } from 'node:fs/promises';
import { z } from 'zod';
import { timeSchema } from '#libs/names';
import { type Paths, within } from './paths.js';
import { list, readRecord } from './reading.js';
import { submissionKeySchema } from './submission-store.js';
import { recordText, type Writer } from './writer.js';

/** From the most urgent to the least. */
export const JOB_CLASSES = ['contest', 'normal', 'background'] as const;

export const jobSchema = z.object({
  kind: z.enum(['submit', 'trial']),
  submission: submissionKeySchema,
  /** The number of the judgement that this job is to make, and the problem version to use. */
  judgement: z.number(),
  version: z.number(),
  class: z.enum(JOB_CLASSES),
  createdAt: timeSchema,
  /** Of the request that made the job, for the logs. */
  requestId: z.string(),
  /** Tries that ended in a throw. */
  attempts: z.number(),
});
export type Job = z.infer<typeof jobSchema>;

export function jobName(job: Pick<Job, 'submission' | 'judgement'>): string {
  return `${job.submission.id}-${job.judgement}`;
}

/** One record for each unfinished job: what Redis holds can be rebuilt from these. */
export class JobStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  /** Leaves an existing record as it is. */
  async add(job: Job): Promise<void> {
    await this.writer.createOnce(this.pathOf(jobName(job)), recordText(job));
  }

  update(job: Job): Promise<void> {
    return this.writer.replace(this.pathOf(jobName(job)), recordText(job));
  }

  async names(): Promise<string[]> {
    // NFS shows a removed file that is still open as .nfsXXXX.
    return (await list(this.paths.jobs())).filter((name) => !name.startsWith('.'));
  }

  find(name: string): Promise<Job | null> {
    return readRecord(this.pathOf(name), jobSchema);
  }

  /** Not synced: a record that a crash brings back is found to be finished. */
  remove(job: Job): Promise<void> {
    return rm(this.pathOf(jobName(job)), { force: true });
  }

  private pathOf(name: string): string {
    return within(this.paths.jobs(), name);
  }
}
