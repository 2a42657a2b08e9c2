import { rm } from 'node:fs/promises';
import { z } from 'zod';
import { type Name, timeSchema } from '#libs/names';
import { type Paths, within } from './paths.js';
import { exists, list, readRecord } from './reading.js';
import { submissionKeySchema } from './submission-store.js';
import { taskKeySchema } from './task.js';
import { recordText, type Writer } from './writer.js';

/** From the most urgent to the least. */
export const JOB_CLASSES = ['contest', 'normal', 'background'] as const;

const common = {
  class: z.enum(JOB_CLASSES),
  createdAt: timeSchema,
  /** Of the request that made the job, for the logs. */
  requestId: z.string(),
  /** Tries that ended in a throw. */
  attempts: z.number(),
};

const judgeJobSchema = z.object({
  kind: z.enum(['submit', 'trial']),
  submission: submissionKeySchema,
  /** The number of the judgement that this job is to make, and the problem version to use. */
  judgement: z.number(),
  version: z.number(),
  ...common,
});
export type JudgeJob = z.infer<typeof judgeJobSchema>;

const taskJobSchema = z.object({ kind: z.literal('task'), task: taskKeySchema, ...common });
export type TaskJob = z.infer<typeof taskJobSchema>;

export const jobSchema = z.discriminatedUnion('kind', [judgeJobSchema, taskJobSchema]);
export type Job = JudgeJob | TaskJob;

export function jobName(
  job: Pick<JudgeJob, 'submission' | 'judgement'> | Pick<TaskJob, 'task'>,
): string {
  return 'task' in job
    ? `${job.task.id}-${job.task.type}`
    : `${job.submission.id}-${job.judgement}`;
}

export function accountOf(job: Job): Name {
  return (job.kind === 'task' ? job.task : job.submission).account;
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

  has(job: Job): Promise<boolean> {
    return exists(this.pathOf(jobName(job)));
  }

  find(name: string): Promise<Job | null> {
    return readRecord(this.pathOf(name), jobSchema);
  }

  /** Not synced: a record that a crash brings back is found to be finished. */
  remove(job: Parameters<typeof jobName>[0]): Promise<void> {
    return rm(this.pathOf(jobName(job)), { force: true });
  }

  private pathOf(name: string): string {
    return within(this.paths.jobs(), name);
  }
}
