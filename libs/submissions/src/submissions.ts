import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type JobQueue, RateLimit } from '#libs/jobs';
import { readSource } from '#libs/judge';
import { derivedId, formatTime, type Id, idSchema, randomId } from '#libs/names';
import { Access } from '#libs/projects';
import type { Logger } from '#libs/runtime';
import { type Job, jobName, type Manifest, type ProblemKey } from '#libs/store';
import type { Store, Submission } from '#libs/store';
import { type SubmissionView, visibleResult } from './view.js';

export interface SubmitRequest extends ProblemKey {
  fileName: string;
  content: Uint8Array;
  /** A .run file's name; without one, the problem's submit tests. */
  run?: string;
  idempotencyKey?: string;
  requestId: string;
}

/** Takes "sample-sum.run", "sample-sum" or "sample". */
function findRun({ runs }: Manifest, problem: string, asked: string): string {
  const names = runs.map(({ name }) => name);
  const base = asked.replace(/\.run$/, '');
  const found = [base, `${base}-${problem}`].find((name) => names.includes(name));
  if (found) return found;
  const choices = names.length > 0 ? `Its runs are ${names.join(', ')}.` : 'It has no .run files.';
  throw new Refusal('invalid', `The problem has no run ${JSON.stringify(asked)}. ${choices}`);
}

/** Accepts submissions and shows them, for the API and the command line alike. */
export class Submissions {
  private readonly access: Access;
  private readonly rate: RateLimit;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly logger: Logger,
    private readonly submitsPerMinute: number,
  ) {
    this.access = new Access(store);
    this.rate = new RateLimit(queue, { name: 'submit', most: submitsPerMinute, windowMs: 60_000 });
  }

  /** Returns once the submission and its job would survive the loss of Redis and of this host. */
  async submit(actor: Actor, request: SubmitRequest): Promise<Id> {
    const { project, problem, idempotencyKey, requestId } = request;
    const { account, user } = actor;
    const receivedAt = formatTime(new Date(), 'millisecond');
    const id = idempotencyKey ? derivedId(this.store.siteId, account, idempotencyKey) : randomId();
    if (idempotencyKey && (await this.store.submissions.find(id))) return id;

    const { version, may } = await this.access.open(actor, { project, problem });
    if (!may('submit')) throw new Refusal('forbidden', `You may not submit to ${problem}.`);
    const source = readSource(request.fileName, request.content);
    const run = request.run ? findRun(version.manifest, problem, request.run) : null;
    await this.checkRate(actor);

    const key = { project, problem, account, id };
    const job: Job = {
      kind: 'submit',
      submission: key,
      judgement: 1,
      version: version.number,
      class: 'normal',
      createdAt: receivedAt,
      requestId,
      attempts: 0,
    };
    const details = { user, receivedAt, fileName: source.name, language: source.language.id, run };
    await this.record({ ...key, ...details }, request.content, job);

    const logger = this.logger.child({ requestId, jobId: jobName(job) });
    logger.info({ account, project, problem }, 'submission recorded');
    await this.queue.enqueue(job, 'compile').catch(() => logger.warn('job left to the sweeper'));
    return id;
  }

  async view(actor: Actor, idText: string): Promise<SubmissionView> {
    const id = idSchema.safeParse(idText).data;
    const submission = id && (await this.store.submissions.find(id));
    const may = submission && (await this.access.grants(actor, submission));
    if (!submission || !may || (submission.account !== actor.account && !may('view-submissions'))) {
      throw new Refusal('not-found', 'There is no such submission.');
    }

    const { project, problem, account, fileName, language, run, receivedAt } = submission;
    const common = { id, project, problem, account, fileName, language, run, receivedAt };
    // Redis first: a job that ends between the two reads must not look queued again.
    const progress = await this.queue
      .progress(jobName({ submission, judgement: 1 }))
      .catch(() => null);
    const judgement = await this.store.submissions.judgement(submission);
    if (judgement) return { ...common, state: 'done', ...visibleResult(judgement.result, may) };
    return progress ? { ...common, state: 'running', progress } : { ...common, state: 'queued' };
  }

  /** Losing Redis loses the counts, not the submission. */
  private async checkRate({ account }: Actor): Promise<void> {
    const wait = await this.rate.take(account).catch(() => 0);
    if (wait === 0) return;
    const limit = `An account may submit ${this.submitsPerMinute} times a minute`;
    throw new Refusal('too-many', `${limit}. Try again in ${wait} s.`, wait);
  }

  /** The job goes first, so that no crash leaves a submission without one. */
  private async record(submission: Submission, content: Uint8Array, job: Job): Promise<void> {
    const { submissions, jobs } = this.store;
    const claimed = await submissions.claim(submission);
    if (claimed.project !== submission.project || claimed.problem !== submission.problem) {
      throw new Refusal('conflict', 'This Idempotency-Key was used for another problem.');
    }
    await jobs.add(job);
    await submissions.add(submission, content);
    // A retry may have met the old record of a failed try just as the sweeper removed it.
    if (!(await jobs.find(jobName(job))) && !(await submissions.isJudged(submission, 1))) {
      await jobs.add(job);
    }
  }
}
