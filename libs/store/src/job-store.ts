import { rm } from 'node:fs/promises';
import { z } from 'zod';
import { derivedId, type Name, nameSchema, timeSchema } from '#libs/names';
import { list } from './disk.js';
import { type Paths, within } from './paths.js';
import { exists, readRecord } from './reading.js';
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
  /** Tries that ended because its program got too little CPU time. */
  starvations: z.number().optional(),
  /** Workers that fell silent while they ran it. */
  lostWorkers: z.array(z.string()).optional(),
};

export const judgeJobSchema = z.object({
  kind: z.enum(['submit', 'trial', 'verify']),
  submission: submissionKeySchema,
  /** The number of the judgement that this job is to make, and the problem version to use. */
  judgement: z.number(),
  version: z.number(),
  ...common,
});
export type JudgeJob = z.infer<typeof judgeJobSchema>;

/** Makes a candidate: a judgement that counts only once its rejudge is applied. */
const rejudgeJobSchema = z.object({
  kind: z.literal('rejudge'),
  submission: submissionKeySchema,
  rejudge: z.number(),
  version: z.number(),
  ...common,
});
export type RejudgeJob = z.infer<typeof rejudgeJobSchema>;

/** A job that compiles a source and runs it. */
export type SolutionJob = JudgeJob | RejudgeJob;

const taskJobSchema = z.object({ kind: z.literal('task'), task: taskKeySchema, ...common });
export type TaskJob = z.infer<typeof taskJobSchema>;

/** Finds the time limit of a version that states none. */
const measureJobSchema = z.object({
  kind: z.literal('measure'),
  measure: z.object({ project: nameSchema, problem: nameSchema, version: z.number() }),
  ...common,
});
export type MeasureJob = z.infer<typeof measureJobSchema>;

export const jobSchema = z.discriminatedUnion('kind', [
  judgeJobSchema,
  rejudgeJobSchema,
  taskJobSchema,
  measureJobSchema,
]);
export type Job = SolutionJob | TaskJob | MeasureJob;

export function jobName(
  job:
    | Pick<JudgeJob, 'submission' | 'judgement'>
    | Pick<RejudgeJob, 'submission' | 'rejudge'>
    | Pick<TaskJob, 'task'>
    | Pick<MeasureJob, 'measure'>,
): string {
  if ('measure' in job) {
    const { project, problem, version } = job.measure;
    return `${derivedId(project, problem, String(version))}-measure`;
  }
  if ('rejudge' in job) return `${job.submission.id}-rejudge-${job.rejudge}`;
  return 'task' in job
    ? `${job.task.id}-${job.task.type}`
    : `${job.submission.id}-${job.judgement}`;
}

/** Whose share of the workers a job takes. A measurement or a rejudge is no account's, and takes its project's. */
export function accountOf(job: Job): Name | `@${Name}` {
  if (job.kind === 'measure') return `@${job.measure.project}`;
  if (job.kind === 'rejudge') return `@${job.submission.project}`;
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
