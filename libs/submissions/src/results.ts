import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { JobQueue } from '#libs/jobs';
import { formatRout, readSource, select } from '#libs/judge';
import { idSchema } from '#libs/names';
import { Access, type Grants } from '#libs/projects';
import { scoreWithPoints } from '#libs/scoring';
import {
  type JudgeJob,
  jobName,
  type Manifest,
  type NumberedJudgement,
  type ProblemKey,
} from '#libs/store';
import { newestFirst, solvingRuns, type Store, type Submission } from '#libs/store';
import { type Evidence, gatherEvidence } from './evidence.js';
import { selectionOf } from './selection.js';
import { SEALED_PROGRESS, type SubmissionView, verdictOnly, visibleResult } from './view.js';

/** A submission or a trial that its viewer may see, with what they may see of it. */
export interface Attempt {
  kind: JudgeJob['kind'];
  submission: Submission;
  may: Grants;
}

export interface Standing {
  submissions: number;
  solved: boolean;
  /** The newest submission's, or null while it waits. */
  lastScore: string | null;
}

/** A trial runs only on what its account has seen already. */
const isSealed = ({ kind, may }: Attempt): boolean => kind === 'submit' && may.isSealed === true;

const jobAfter = ({ submission }: Attempt, last: NumberedJudgement | null): string =>
  jobName({ submission, judgement: (last?.number ?? 0) + 1 });

const noSuchSubmission = (): Refusal => new Refusal('not-found', 'There is no such submission.');

/** Shows submissions and trials, each viewer their due. */
export class Results {
  private readonly access: Access;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
  ) {
    this.access = new Access(store);
  }

  async submission(actor: Actor, idText: string): Promise<Attempt> {
    const id = idSchema.safeParse(idText).data;
    const key = id && (await this.store.submissionIndex.find(id));
    const submission = key && (await this.store.submissions.find(key));
    if (!submission) throw noSuchSubmission();
    const may = await this.grantsOver(actor, submission);
    if (submission.account !== actor.account && !may('view-submissions')) throw noSuchSubmission();
    return { kind: 'submit', submission, may };
  }

  /** One of the account's trials of a problem, or any submission to it that the actor may see. */
  async attempt(actor: Actor, key: ProblemKey, idText: string): Promise<Attempt> {
    const id = idSchema.safeParse(idText).data;
    const trial = id && (await this.store.trials.find({ ...key, account: actor.account, id }));
    if (trial)
      return { kind: 'trial', submission: trial, may: await this.grantsOver(actor, trial) };
    const attempt = await this.submission(actor, idText);
    const { project, problem } = attempt.submission;
    if (project !== key.project || problem !== key.problem) throw noSuchSubmission();
    return attempt;
  }

  /** The account's own submissions, the newest first. */
  async history({ account }: Actor, key: ProblemKey, may: Grants): Promise<Attempt[]> {
    const submissions = await this.store.submissions.list({ ...key, account });
    const isLive = await this.liveness(key);
    return submissions.filter(isLive).map((submission) => ({ kind: 'submit', submission, may }));
  }

  /** What the account last submitted or ran. */
  async lastSource(
    { account }: Actor,
    key: ProblemKey,
    history: readonly Attempt[],
  ): Promise<{ id: string; language: string; text: string } | null> {
    const [trial] = await this.store.trials.list({ ...key, account });
    const [last] = [trial, history[0]?.submission]
      .filter((found) => found !== undefined)
      .sort(newestFirst);
    if (!last) return null;
    const content = await this.store.of(last.trial ? 'trial' : 'submit').source(last);
    return { id: last.id, language: last.language, text: readSource(last.fileName, content).text };
  }

  async standing(history: readonly Attempt[], manifest: Manifest): Promise<Standing> {
    const standing: Standing = { submissions: history.length, solved: false, lastScore: null };
    for (const [index, attempt] of history.entries()) {
      const result = (await this.judgementOf(attempt))?.result;
      const { run } = attempt.submission;
      if (index === 0) standing.lastScore = result ? scoreWithPoints(result) : null;
      standing.solved =
        result?.verdict === 'AC' && (run === null || solvingRuns(manifest).includes(run));
      if (standing.solved) break;
    }
    return standing;
  }

  async view(attempt: Attempt): Promise<SubmissionView> {
    const { id, project, problem, account, fileName, language, run, receivedAt } =
      attempt.submission;
    const common = { id, project, problem, account, fileName, language, run, receivedAt };
    const done = (judgement: NumberedJudgement | null): SubmissionView | null => {
      if (judgement?.cancelled) return { ...common, state: 'cancelled' };
      return judgement && { ...common, state: 'done', ...judgement.result };
    };
    const last = await this.lastJudgement(attempt);
    const finished = done(await this.asShown(attempt, last));
    if (finished) return finished;

    const { place, progress } = await this.queue.whereIs(jobAfter(attempt, last));
    if (place) return { ...common, state: 'queued', place };
    if (progress)
      return {
        ...common,
        state: 'running',
        progress: isSealed(attempt) ? SEALED_PROGRESS : progress,
      };
    // A job that ended since the first look must not seem queued again.
    return done(await this.judgementOf(attempt)) ?? { ...common, state: 'queued', place };
  }

  /** Null until it is judged. */
  async evidence(attempt: Attempt): Promise<Evidence | null> {
    const judgement = await this.judgementOf(attempt);
    return judgement && gatherEvidence(this.store, attempt, judgement);
  }

  /** Written afresh from what the viewer may see: the stored .rout has exit codes of hidden tests. */
  async rout(attempt: Attempt): Promise<string> {
    const { submission } = attempt;
    const judgement = await this.judgementOf(attempt);
    if (!judgement) throw new Refusal('not-found', 'It has not been judged yet.');
    const { manifest } = await this.store.problems.version(submission, judgement.version);
    const { runs } = select(manifest, selectionOf(submission));
    return formatRout(
      runs,
      judgement.result,
      new Date(submission.receivedAt),
      new Date(judgement.judgedAt),
    );
  }

  source({ kind, submission }: Attempt): Promise<Buffer> {
    return this.store.of(kind).source(submission);
  }

  /** Of the job that would make its next judgement. */
  async jobNameOf(attempt: Attempt): Promise<string> {
    return jobAfter(attempt, await this.lastJudgement(attempt));
  }

  /** A removed problem's name may be given to another, whose privileges say nothing of the old one's tests. */
  private async liveness(key: ProblemKey): Promise<(submission: Submission) => boolean> {
    const removal = await this.store.problems.removal(key);
    return ({ receivedAt }) => !removal || Date.parse(receivedAt) > Date.parse(removal.at);
  }

  private async grantsOver(actor: Actor, submission: Submission): Promise<Grants> {
    const isLive = actor.admin || (await this.liveness(submission))(submission);
    return isLive ? this.access.grants(actor, submission) : () => false;
  }

  private lastJudgement({ kind, submission }: Attempt): Promise<NumberedJudgement | null> {
    return this.store.of(kind).judgement(submission);
  }

  private async judgementOf(attempt: Attempt): Promise<NumberedJudgement | null> {
    return this.asShown(attempt, await this.lastJudgement(attempt));
  }

  private async asShown(
    attempt: Attempt,
    last: NumberedJudgement | null,
  ): Promise<NumberedJudgement | null> {
    if (!last) return null;
    // A Judge Error that is being retried no longer stands.
    if (last.result.verdict === 'JE' && (await this.store.jobs.find(jobAfter(attempt, last))))
      return null;
    const result = visibleResult(last.result, attempt.may);
    return { ...last, result: isSealed(attempt) ? verdictOnly(result) : result };
  }
}
