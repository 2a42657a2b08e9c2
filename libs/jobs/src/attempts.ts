import { HostFault, isDiskFault, messageOf, Starvation } from '#libs/errors';
import { type Job, jobName, type Store } from '#libs/store';
import type { JobContext } from './contract.js';

const ATTEMPTS = { field: 'attempts', most: 5, cause: 'The judge itself failed' } as const;
/** Bounded too, since on a busy host a program can pass for starved, and would hold a slot for good. */
const STARVATIONS = { field: 'starvations', most: 10, cause: 'The judge was overloaded' } as const;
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
    const isStarved = error instanceof Starvation;
    if (context.signal.aborted || (isOutage(error) && !isStarved)) throw error;
    // A volume that is gone or closed to us fails in ways that look like the job's own.
    await store.checkWritable();
    const recorded = (await store.jobs.find(jobName(job))) ?? job;
    const { field, most, cause } = isStarved ? STARVATIONS : ATTEMPTS;
    const count = (recorded[field] ?? 0) + 1;
    if (count >= most) return giveUp(`${cause} ${count} times on this job.`, messageOf(error));
    await store.jobs.update({ ...recorded, [field]: count });
    throw error;
  }
}
