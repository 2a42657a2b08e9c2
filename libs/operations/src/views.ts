import { type RunningJob, slowWorkers, type WorkerStatus } from '#libs/jobs';
import type { Name } from '#libs/names';
import { type Failure, type Job, jobName } from '#libs/store';
import type { FailureView, JobView, WorkerView } from './status.js';

/** Whose job it is, and on which problem. */
export function subjectOf(job: Job): { account: Name | null; project: Name | null; problem: Name } {
  const key =
    job.kind === 'task' ? job.task : job.kind === 'measure' ? job.measure : job.submission;
  return {
    account: 'account' in key ? key.account : null,
    project: key.project,
    problem: key.problem,
  };
}

function outlineOf(job: Job): Omit<JobView, 'forMs'> {
  return {
    name: jobName(job),
    kind: job.kind === 'task' ? job.task.type : job.kind,
    class: job.class,
    ...subjectOf(job),
    submission: job.kind === 'submit' || job.kind === 'rejudge' ? job.submission.id : null,
  };
}

/** Never negative, though `since` may come from another host's clock. */
export function jobView(job: Job, since: number, now: number): JobView {
  return { ...outlineOf(job), forMs: Math.max(0, now - since) };
}

export function failureView({
  job,
  name,
  at,
  cause,
  detail,
}: Failure & { name: string }): FailureView {
  return { ...outlineOf(job), name, at, cause, detail: detail ?? null };
}

export function workerViews(
  workers: WorkerStatus[],
  running: RunningJob[],
  now: number,
): WorkerView[] {
  const slow = slowWorkers(workers);
  const oldestFirst = running.toSorted((a, b) => a.since - b.since);
  return workers
    .toSorted(
      (a, b) => a.host.localeCompare(b.host, 'en', { numeric: true }) || a.startedAt - b.startedAt,
    )
    .map(({ isLost, ...worker }) => ({
      ...worker,
      startedAt: new Date(worker.startedAt).toISOString(),
      state: isLost ? 'lost' : worker.state,
      slow: slow.has(worker.id),
      jobs: oldestFirst
        .filter((entry) => entry.worker === worker.id)
        .map(({ job, since }) => jobView(job, since, now)),
    }));
}
