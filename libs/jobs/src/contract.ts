import { z } from 'zod';
import type { Id } from '#libs/names';
import type { Logger } from '#libs/runtime';
import { type Job, testResultSchema } from '#libs/store';

/** A solution goes through the queue twice: to compile, then to run. Any other job goes once, to work. */
export const STAGES = ['compile', 'run', 'work'] as const;
export type Stage = (typeof STAGES)[number];
export const FIRST_STAGES = ['compile', 'work'] as const;

export function firstStageOf(job: Job): Stage {
  return 'submission' in job ? 'compile' : 'work';
}

export const QUEUE_NAME = 'jobs';

/** Sites that share a Redis keep apart. */
export function keyPrefix(siteId: Id): string {
  return `epm:${siteId}`;
}

export function queueId(name: string, stage: Stage): string {
  return `${stage}-${name}`;
}

/** Carries hints that a job has moved on. The news itself is in the queue and on disk. */
export function jobChannel(prefix: string, name: string): string {
  return `${prefix}:job:${name}`;
}

/** Carries the names of jobs that their workers are to drop. */
export function cancelChannel(prefix: string): string {
  return `${prefix}:cancel`;
}

export const progressSchema = z.object({
  stage: z.enum(['compiling', 'testing', 'making']),
  /** The file that a make is at. */
  making: z.string().optional(),
  /** Set at the stage of compiling, while the job waits for its problem's time limit to be measured. */
  measuring: z.boolean().optional(),
  done: z.number(),
  total: z.number(),
  /** The latest of those done, each as a hidden test is shown. */
  tests: z.array(testResultSchema),
});
export type Progress = z.infer<typeof progressSchema>;

export interface JobContext {
  /** Fires when this worker has lost the job, or is stopping, or the job is cancelled. */
  signal: AbortSignal;
  logger: Logger;
  report: (progress: Progress) => void;
  /** How many workers died while they ran this job. */
  killedWorkers: number;
}
