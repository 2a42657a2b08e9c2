import { LRUCache } from 'lru-cache';
import { type JobQueue, type Locking, NO_LOCKS } from '#libs/jobs';
import { formatTime } from '#libs/names';
import { Actions, isContest, phaseOf } from '#libs/projects';
import {
  type Decision,
  inBatches,
  jobName,
  type Plan,
  type Rejudge,
  type RejudgeJob,
  type RejudgeKey,
  type Store,
  type SubmissionKey,
} from '#libs/store';
import { counted } from '#libs/text';
import { NO_PREVIEW } from './preview.js';
import { dismissMended, promoteAll } from './promotion.js';

/** Of one rejudge at a time. */
export const JOBS_AT_ONCE = 64;
/** No live gateway takes this long between listing a rejudge and recording it. */
const ORPHANED_AFTER_MS = 3600_000;

const now = (): string => formatTime(new Date(), 'millisecond');
/** The sweeper enqueues what is on disk, and a worker drops a job that has become needless. */
const ignore = (): undefined => undefined;

/** Until its results are final, a contest waits for its rejudges. */
const classOf = (plan: Plan | null): RejudgeJob['class'] =>
  plan && isContest(plan) && !['waiting', 'final'].includes(phaseOf(plan))
    ? 'contest'
    : 'background';

/** Takes a rejudge on from whatever the disk shows. Any number of hosts may do so at once. */
export class RejudgeSteps {
  private readonly actions: Actions;
  /** One may await its decision for weeks, and its candidates need not be listed every second. */
  private readonly allJudged = new LRUCache<string, true>({ max: 1000, ttl: 60_000 });

  constructor(
    private readonly store: Store,
    private readonly queue: Pick<JobQueue, 'enqueue' | 'withdraw'>,
    locks: Locking = NO_LOCKS,
  ) {
    this.actions = new Actions(store, locks);
  }

  async advance(key: RejudgeKey): Promise<void> {
    const { rejudges, plans } = this.store;
    const rejudge = await rejudges.find(key);
    if (!rejudge) return this.dropIfOrphaned(key);
    if (await rejudges.hasEnded(key)) return rejudges.unlist(key);

    const plan = await plans.of(key.project);
    let decision = await rejudges.decision(key);
    if (!decision && plan?.begunAt !== rejudge.planBegunAt)
      decision = await rejudges.decide(key, { type: 'discard', by: null, at: now() }, NO_PREVIEW);

    if (!decision) return this.feed(rejudge, plan, await this.unjudged(key));
    if (decision.type === 'apply') {
      const lacking = await promoteAll(this.store, key);
      if (lacking.length > 0) return this.feed(rejudge, plan, lacking);
      await this.store.ledgers.enter(key.project, await this.present(key));
      await dismissMended(this.store, key);
    }
    await this.withdraw(rejudge);
    if ((await rejudges.end(key)) && decision.type === 'apply') await this.log(rejudge, decision);
    await rejudges.unlist(key);
  }

  private async unjudged(key: RejudgeKey): Promise<SubmissionKey[]> {
    const name = `${key.number}@${key.project}`;
    if (this.allJudged.has(name)) return [];
    const judged = await this.store.candidates.ids(key);
    const left = (await this.store.rejudges.covered(key)).filter(({ id }) => !judged.has(id));
    if (left.length === 0) this.allJudged.set(name, true);
    return left;
  }

  /** A restored site may lack a submission that was made while its backup ran. */
  private async present(key: RejudgeKey): Promise<SubmissionKey[]> {
    const covered = await this.store.rejudges.covered(key);
    const has = await inBatches(covered, (submission) => this.store.submissions.has(submission));
    return covered.filter((_, index) => has[index]);
  }

  /** Every host picks the same few, so that none needs to know what the others have added. */
  private async feed(rejudge: Rejudge, plan: Plan | null, left: SubmissionKey[]): Promise<void> {
    const { jobs, submissions } = this.store;
    const next = [];
    for (const submission of left) {
      // One that waits for its first result gets that first, and is logged as a submit by it.
      if (await submissions.isJudged(submission, 1)) next.push(submission);
      if (next.length === JOBS_AT_ONCE) break;
    }
    await inBatches(next, async (submission) => {
      const job = jobOf(rejudge, submission, classOf(plan));
      if ((await jobs.has(job)) || (await this.store.stateOf(job)) === 'finished') return;
      await jobs.add(job);
      await this.queue.enqueue(job).catch(ignore);
    });
  }

  private async withdraw(rejudge: Rejudge): Promise<void> {
    const names = new Set(await this.store.jobs.names());
    const waiting = (await this.store.rejudges.covered(rejudge)).filter((submission) =>
      names.has(jobName({ submission, rejudge: rejudge.number })),
    );
    await inBatches(waiting, async (submission) => {
      const job = jobOf(rejudge, submission, 'background');
      await this.store.jobs.remove(job);
      await this.queue.withdraw(job).catch(ignore);
    });
  }

  private async dropIfOrphaned(key: RejudgeKey): Promise<void> {
    const { rejudges } = this.store;
    const listedAt = await rejudges.listedAt(key);
    if (!listedAt || Date.now() - listedAt.getTime() < ORPHANED_AFTER_MS) return;
    await rejudges.unlist(key);
    if (await rejudges.find(key)) await rejudges.listAsOpen(key);
  }

  private log({ project, number, target, total, by }: Rejudge, decision: Decision): Promise<void> {
    const data = `${number} of ${target.name}: ${counted(total, 'submission')}`.split(' ');
    const account = decision.by ?? by;
    return this.actions.record({ account, type: 'rejudge', project, name: null, data });
  }
}

function jobOf(
  { number, versions, requestId }: Rejudge,
  submission: SubmissionKey,
  jobClass: RejudgeJob['class'],
): RejudgeJob {
  const version = versions.find(({ problem }) => problem === submission.problem)?.version;
  if (!version) throw new Error(`Rejudge ${number} names no version of ${submission.problem}.`);
  return {
    ...{ kind: 'rejudge', submission, rejudge: number, version },
    ...{ class: jobClass, createdAt: now(), requestId, attempts: 0 },
  };
}
