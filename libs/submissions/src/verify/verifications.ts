import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type JobQueue, RateLimit } from '#libs/jobs';
import { derivedId, formatTime, type Id } from '#libs/names';
import { Access, type Grants, scopeOf } from '#libs/projects';
import type { ProblemKey, ProblemVersion, Store, Submission, Verification } from '#libs/store';
import { firstJob, type Intake } from '../intake.js';
import { type Attempt, Results } from '../results.js';
import { type Check, checkOf } from './check.js';
import { type OwnSolutions, readOwnSolutions } from './own-solutions.js';

export interface VerificationView {
  /** The problem as it is now. */
  current: ProblemVersion;
  /** Null where it was never verified. */
  last: (Verification & { checks: Check[]; done: boolean }) | null;
}

const STARTS = { most: 30, windowMs: 10 * 60_000 };

function nothingToVerify(
  { manifest }: ProblemVersion,
  name: string,
  { skipped }: OwnSolutions,
): Refusal {
  const place =
    manifest.origin === 'icpc'
      ? 'in folders such as submissions/accepted'
      : `in +sources+, under names such as ${name}.cc`;
  const reasons = skipped.slice(0, 5).map(({ path, reason }) => `${path}: ${reason}`);
  const advice = reasons.length > 0 ? reasons.join(' ') : `They belong ${place}.`;
  return new Refusal('invalid', `${name} has no solution of its own that EPM can judge. ${advice}`);
}

/** Judges a problem's own solutions for its authors, on the page and the command line alike. */
export class Verifications {
  private readonly access: Access;
  private readonly results: Results;
  private readonly rate: RateLimit;

  constructor(
    private readonly store: Store,
    queue: JobQueue,
    private readonly intake: Intake,
  ) {
    this.access = new Access(store);
    this.results = new Results(store, queue);
    const refusal = `A user may verify ${STARTS.most} times in ten minutes.`;
    this.rate = new RateLimit(queue, { name: 'verify', ...STARTS, refusal });
  }

  /** Does nothing where the current version is being verified already. */
  async start(actor: Actor, key: ProblemKey, requestId: string): Promise<void> {
    const { current, last } = await this.view(actor, key);
    requireReadWrite(actor);
    if (last && !last.done && last.version === current.number) return;
    await this.rate.count(actor.user).catch((error: unknown) => {
      if (error instanceof Refusal) throw error;
    });
    const found = await readOwnSolutions(current, key.problem);
    if (found.solutions.length === 0) throw nothingToVerify(current, key.problem, found);

    const { verifications } = this.store;
    const earlier = await verifications.solutionIds(key);
    const number = (last?.number ?? (await verifications.latest(key))?.number ?? 0) + 1;
    const { account, user } = actor;
    const startedAt = formatTime(new Date(), 'millisecond');
    const solutions: Verification['solutions'] = [];
    for (const { path, source, expectation } of found.solutions) {
      // Two who start at once make the same jobs, and so does a start after one that was cut short.
      const id = derivedId('verify', ...scopeOf(key), String(number), String(current.number), path);
      const submission: Submission = {
        ...{ ...key, account, id, user, receivedAt: startedAt, run: null },
        fileName: source.name,
        language: source.language.id,
        expectation: expectation ?? undefined,
      };
      const job = firstJob('verify', submission, current.number, requestId);
      await this.intake.record(job, submission, Buffer.from(source.text));
      solutions.push({ path, id });
    }
    const { skipped } = found;
    await verifications.add(key, {
      number,
      version: current.number,
      account,
      startedAt,
      solutions,
      skipped,
    });
    await this.prune(actor, key, earlier);
  }

  async view(actor: Actor, key: ProblemKey): Promise<VerificationView> {
    const { may, version: current } = await this.open(actor, key);
    const verification = await this.latest(key);
    if (!verification) return { current, last: null };
    const views = [];
    for (const { path, id } of verification.solutions) {
      const attempt = await this.attempt(key, verification, id, may);
      if (attempt) views.push({ path, attempt, view: await this.results.view(attempt) });
    }
    // After the results, so that each has the measured limit that it was judged by.
    const { manifest } = await this.store.problems.version(key, verification.version);
    const checks = views.map(({ path, attempt, view }) => checkOf(path, attempt, view, manifest));
    return {
      current,
      last: { ...verification, checks, done: checks.every(({ outcome }) => outcome) },
    };
  }

  /** The solutions give the answers away, so to all but authors there is no such page. */
  private async open(
    actor: Actor,
    key: ProblemKey,
  ): Promise<{ version: ProblemVersion; may: Grants }> {
    const opened = await this.access.open(actor, key);
    if (opened.may('pull-all')) return opened;
    throw new Refusal('not-found', `Verifying ${key.problem} takes the privilege pull-all.`);
  }

  /** Never that of a removed problem which had the same name. */
  private async latest(key: ProblemKey): Promise<Verification | null> {
    const verification = await this.store.verifications.latest(key);
    const removal = await this.store.problems.removal(key);
    return verification && verification.version > (removal?.version ?? 0) ? verification : null;
  }

  /** Null where a newer verification has just displaced this one. */
  private async attempt(
    key: ProblemKey,
    { account }: Verification,
    id: Id,
    may: Grants,
  ): Promise<Attempt | null> {
    const submission = await this.store.verifications.solutions.find({ ...key, account, id });
    return submission && { kind: 'verify', submission, may };
  }

  /** Keeps the latest verification's solutions, and any that a worker has yet to judge. */
  private async prune({ account }: Actor, key: ProblemKey, ids: Id[]): Promise<void> {
    const { verifications } = this.store;
    const kept = new Set((await verifications.latest(key))?.solutions.map(({ id }) => id));
    for (const id of ids) {
      const solution = { ...key, account, id };
      if (!kept.has(id) && (await verifications.solutions.isJudged(solution, 1)))
        await verifications.solutions.remove(solution);
    }
  }
}
