import { HostFault, isDiskFault, messageOf } from '#libs/errors';
import { type Job, jobName, type Store } from '#libs/store';
import type { JobContext } from './contract.js';

const MAX_ATTEMPTS = 5;
export const KILLED_WORKERS_LIMIT = 3;

/** Faults that would fail any job alike say nothing of this one, and use up none of its attempts. */
export function isOutage(error: unknown): boolean {
  if (error instanceof HostFault || isDiskFault(error)) return true;
  return error instanceof Error && isOutage(error.cause);
}

/** Passes a throw on, to be retried, and counts it on disk. The last one ends the job by `giveUp`. */
export async function withAttempts<T>(
  store: Store,
  job: Job,
  context: JobContext,
  work: () => Promise<T>,
  giveUp: (cause: string, detail: string) => Promise<T>,
): Promise<T> {
  if (context.killedWorkers >= KILLED_WORKERS_LIMIT) {
    const cause = `${context.killedWorkers} workers died while they ran this job.`;
    return giveUp(cause, `The workers were ${job.lostWorkers?.join(', ') ?? ''}.`);
  }
  try {
    return await work();
  } catch (error) {
    if (context.signal.aborted || isOutage(error)) throw error;
    // A volume that is gone or closed to us fails in ways that look like the job's own.
    await store.checkWritable();
    const recorded = (await store.jobs.find(jobName(job))) ?? job;
    const attempts = recorded.attempts + 1;
    if (attempts >= MAX_ATTEMPTS)
      return giveUp(`The judge itself failed ${attempts} times on this job.`, messageOf(error));
    await store.jobs.update({ ...recorded, attempts });
    throw error;
  }
}
