import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type JobQueue, Locks, RateLimit, refuseIfBusy } from '#libs/jobs';
import { readSource } from '#libs/judge';
import { derivedId, formatTime, type Id, randomId } from '#libs/names';
import { Access, takeSeat } from '#libs/projects';
import type { Logger, Settings } from '#libs/runtime';
import type { JudgeJob, Manifest, ProblemKey, Store, Submission, WorkKey } from '#libs/store';
import { firstJob, Intake } from './intake.js';
import {
  hasDeadline,
  mayNotSubmit,
  requireSubmitLeft,
  requireWholeRun,
  type SubmitTerms,
  submitTermsOf,
} from './submit-terms.js';

type Kind = 'submit' | 'trial';

interface SourceRequest extends ProblemKey {
  fileName: string;
  content: Uint8Array;
  requestId: string;
  /** When the gateway had the whole request, which is the time that deadlines go by. */
  receivedAt?: Date;
}

export interface SubmitRequest extends SourceRequest {
  /** A .run file's name; without one, the problem's submit tests. */
  run?: string;
  idempotencyKey?: string;
}

export interface TrialRequest extends SourceRequest {
  /** The account's own input; without one, the samples. */
  input?: Uint8Array;
}

interface Admission {
  submission: Submission;
  job: JudgeJob;
  manifest: Manifest;
  terms: SubmitTerms | null;
}

const MAX_INPUT_BYTES = 2 ** 20;
const TRIALS_PER_SUBMIT = 2;
const TRIALS_KEPT = 5;
/** Another member of a team, or another tab, may still be looking at one this young. */
const TRIAL_SAFE_MS = 10 * 60_000;

/** Takes "sample-sum.run", "sample-sum" or "sample". */
function findRun({ runs }: Manifest, problem: string, asked: string): string {
  const names = runs.map(({ name }) => name);
  const base = asked.replace(/\.run$/, '');
  const found = [base, `${base}-${problem}`].find((name) => names.includes(name));
  if (found) return found;
  const choices = names.length > 0 ? `Its runs are ${names.join(', ')}.` : 'It has no .run files.';
  throw new Refusal('invalid', `The problem has no run ${JSON.stringify(asked)}. ${choices}`);
}

/** Accepts submissions and trials, for the pages, the API and the command line alike. */
export class Submissions {
  readonly intake: Intake;
  private readonly access: Access;
  private readonly rates: Record<Kind, RateLimit>;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    logger: Logger,
    private readonly limits: Pick<Settings, 'EPM_SUBMIT_RATE' | 'EPM_MAX_BACKLOG'>,
  ) {
    const submitsPerMinute = limits.EPM_SUBMIT_RATE;
    const perMinute = (name: string, most: number): RateLimit =>
      new RateLimit(queue, {
        name,
        most,
        windowMs: 60_000,
        refusal: `An account may ${name} ${most} times a minute.`,
      });
    this.access = new Access(store);
    this.intake = new Intake(store, queue, logger);
    this.rates = {
      submit: perMinute('submit', submitsPerMinute),
      trial: perMinute('run', TRIALS_PER_SUBMIT * submitsPerMinute),
    };
  }

  /** Returns once the submission and its job would survive the loss of Redis and of this host. */
  async submit(actor: Actor, request: SubmitRequest): Promise<Id> {
    const { firstSiteId, submissionIndex, submissions } = this.store;
    const { idempotencyKey, problem } = request;
    const id = idempotencyKey ? derivedId(firstSiteId, actor.account, idempotencyKey) : randomId();
    const earlier = idempotencyKey && (await submissionIndex.find(id));
    if (earlier && (await submissions.has(earlier))) return id;

    const admission = await this.admit('submit', actor, request, id);
    const { submission, job, manifest, terms } = admission;
    submission.run = request.run ? findRun(manifest, problem, request.run) : null;
    requireWholeRun(terms, manifest, submission.run);
    // To turn one away for a long queue could make it late, or lose it at the closing time.
    if (!hasDeadline(terms, Date.parse(submission.receivedAt))) await this.requireRoom(job);
    await this.count('submit', actor);
    await this.withinLimit(admission, async () => {
      const claimed = await submissionIndex.claim(submission);
      if (claimed.project !== submission.project || claimed.problem !== problem) {
        throw new Refusal('conflict', 'This Idempotency-Key was used for another problem.');
      }
      await this.intake.record(job, submission, request.content);
    });
    return id;
  }

  /** Runs a solution on the samples, or on the account's own input. It counts for nothing. */
  async tryOut(actor: Actor, request: TrialRequest): Promise<Id> {
    const { input } = request;
    const { submission, job, manifest } = await this.admit('trial', actor, request, randomId());
    if (input && input.length > MAX_INPUT_BYTES) {
      throw new Refusal('too-large', 'Your input is too large: it may have 1 MiB at most.');
    }
    if (!input && !manifest.tests.some(({ sample }) => sample)) {
      throw new Refusal('invalid', 'This problem has no samples. Run with your own input instead.');
    }
    await this.requireRoom(job);
    await this.count('trial', actor);
    await this.intake.record(
      job,
      { ...submission, trial: input ? 'input' : 'samples' },
      request.content,
      input,
    );
    await this.pruneTrials(submission);
    return submission.id;
  }

  private async admit(
    kind: Kind,
    actor: Actor,
    { project, problem, fileName, content, requestId, receivedAt = new Date() }: SourceRequest,
    id: Id,
  ): Promise<Admission> {
    const { version, may, seat } = await this.access.open(actor, { project, problem }, receivedAt);
    const terms = submitTermsOf(seat, problem, receivedAt.getTime());
    requireReadWrite(actor);
    if (!may('submit')) throw mayNotSubmit(problem, terms, receivedAt.getTime());
    const { name, language } = readSource(fileName, content);
    if (seat?.participant?.account === null) await takeSeat(this.store, project, actor.account);

    const submission: Submission = {
      project,
      problem,
      account: actor.account,
      id,
      user: actor.user,
      receivedAt: formatTime(receivedAt, 'millisecond'),
      fileName: name,
      language: language.id,
      run: null,
    };
    const job = firstJob(kind, submission, version.number, requestId);
    if (terms?.isInContest) job.class = 'contest';
    return { manifest: version.manifest, submission, job, terms };
  }

  /** Without Redis, submits that race may pass the limit; the gradebook counts none beyond it. */
  private async withinLimit(
    { submission, manifest, terms }: Admission,
    record: () => Promise<void>,
  ): Promise<void> {
    const limit = terms?.submitLimit;
    if (!limit) return record();
    let recording: Promise<void> | undefined;
    const checkAndRecord = async (): Promise<void> => {
      // A repeated request may have waited for its own first try.
      if (await this.store.submissions.has(submission)) return;
      await requireSubmitLeft(this.store, submission, manifest, limit);
      await record();
    };
    const once = (): Promise<void> => (recording ??= checkAndRecord());
    const { project, problem, account } = submission;
    await new Locks(this.queue).hold(`submits:${project}/${problem}/${account}`, once).catch(once);
  }

  private requireRoom(job: JudgeJob): Promise<void> {
    return refuseIfBusy(this.queue, job.class, this.limits.EPM_MAX_BACKLOG);
  }

  /** Losing Redis loses the counts, not the submission. */
  private async count(kind: Kind, { account, user }: Actor): Promise<void> {
    // The person too, who could otherwise make a new team for each burst.
    for (const subject of new Set([user, account])) {
      await this.rates[kind].count(subject).catch((error: unknown) => {
        if (error instanceof Refusal) throw error;
      });
    }
  }

  private async pruneTrials(key: WorkKey): Promise<void> {
    const { trials } = this.store;
    for (const trial of (await trials.list(key)).slice(TRIALS_KEPT)) {
      const isOld = Date.now() - Date.parse(trial.receivedAt) > TRIAL_SAFE_MS;
      if (isOld && (await trials.isJudged(trial, 1))) await trials.remove(trial);
    }
  }
}
