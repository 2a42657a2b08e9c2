import { type Job, WaitingError } from 'bullmq';

/** A paused BullMQ worker still takes the job that it was already waiting for. This returns it. */
export async function handBackIfPaused(
  worker: { isPaused(): boolean } | undefined,
  job: Pick<Job, 'moveToWait' | 'changePriority' | 'priority'>,
  token?: string,
): Promise<void> {
  if (!worker?.isPaused()) return;
  await job.moveToWait(token);
  // For a job with a priority that wakes no idle worker, and this does. It fails if the job is done.
  if (job.priority > 0) await job.changePriority({ priority: job.priority }).catch(() => undefined);
  throw new WaitingError();
}
