import type { JobQueue } from '#libs/jobs';
import type { Logger } from '#libs/runtime';
import { type JudgeJob, jobName, type Store, type Submission } from '#libs/store';

/** The job that is to make a submission's first judgement. */
export function firstJob(
  kind: JudgeJob['kind'],
  { project, problem, account, id, receivedAt }: Submission,
  version: number,
  requestId: string,
): JudgeJob {
  return {
    kind,
    submission: { project, problem, account, id },
    judgement: 1,
    version,
    class: kind === 'verify' ? 'background' : 'normal',
    createdAt: receivedAt,
    requestId,
    attempts: 0,
  };
}

/** Puts a source that is to be judged on disk, and then in the queue. */
export class Intake {
  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly logger: Logger,
  ) {}

  /** The job goes first, so that no crash leaves a submission without one. */
  async record(
    job: JudgeJob,
    submission: Submission,
    source: Uint8Array,
    input?: Uint8Array,
  ): Promise<void> {
    const { jobs } = this.store;
    const submissions = this.store.of(job.kind);
    await jobs.add(job);
    await submissions.add(submission, source, input);
    // A retry may have met the old record of a failed try just as the sweeper removed it.
    if (!(await jobs.has(job)) && !(await submissions.isJudged(submission, 1))) {
      await jobs.add(job);
    }

    const { account, project, problem } = submission;
    const logger = this.logger.child({ requestId: job.requestId, jobId: jobName(job) });
    logger.info({ account, project, problem, kind: job.kind }, 'submission recorded');
    await Promise.all([
      this.queue.enqueue(job).catch(() => logger.warn('job left to the sweeper')),
      // Only so that it shows as waiting: it is entered again with its result.
      job.kind === 'submit' &&
        this.store.ledgers
          .enter(project, [submission])
          .catch((error: unknown) => logger.warn({ err: error }, 'cannot enter a submission')),
    ]);
  }
}
