import { type Job, WaitingError } from 'bullmq';

/** A paused BullMQ worker still takes the job that it was already waiting for. This returns it to its place. */
export async function handBackIfPaused(
  worker: { isPaused(): boolean } | undefined,
  job: Pick<Job, 'moveToWait'>,
  token?: string,
): Promise<void> {
  if (!worker?.isPaused()) return;
  await job.moveToWait(token);
  throw new WaitingError();
}
