import { Refusal } from '#libs/errors';
import { type Job, JOB_CLASSES } from '#libs/store';
import type { JobQueue } from './job-queue.js';
import { PERIOD_MS } from './queue-history.js';

const RECENT_PERIODS = 6;
const RETRY_SECONDS = { least: 5, most: 120 };

/** Until the backlog should be a tenth under its limit, at the recent pace. */
export function retrySeconds(backlog: number, most: number, finishedPerSecond: number): number {
  const seconds = Math.ceil((backlog - 0.9 * most) / finishedPerSecond);
  return Math.min(Math.max(seconds, RETRY_SECONDS.least), RETRY_SECONDS.most);
}

/** Counts only the jobs that would go first or take turns with a new one. With Redis away, nothing is refused. */
export async function refuseIfBusy(
  queue: JobQueue,
  jobClass: Job['class'],
  most: number,
): Promise<void> {
  if (most <= 0) return;
  const classes = JOB_CLASSES.slice(0, JOB_CLASSES.indexOf(jobClass) + 1);
  const backlog = await queue.line.backlog(classes).catch(() => 0);
  if (backlog < most) return;
  const periods = await queue.history.read(RECENT_PERIODS).catch(() => []);
  const finished = periods.reduce((sum, period) => sum + period.finished, 0);
  const seconds = retrySeconds(backlog, most, (1000 * finished) / (RECENT_PERIODS * PERIOD_MS));
  throw new Refusal(
    'unavailable',
    `The judge is busy, retry in ${seconds} seconds. Nothing was submitted.`,
    seconds,
  );
}
