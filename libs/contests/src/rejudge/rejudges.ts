import { requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { formatTime } from '#libs/names';
import {
  type BriefResult,
  type Decision,
  type Entry,
  markOf,
  type Rejudge,
  type RejudgePreview,
  type RejudgeTarget,
  type Store,
} from '#libs/store';
import { counted } from '#libs/text';
import { type Entered, requireRole } from '../plans.js';
import { currentMark } from '../worth.js';
import { coverageOf, entryNamed } from './coverage.js';
import { briefOf, effectOf } from './effect.js';
import { Findings } from './findings.js';
import { requireNoOverlap } from './overlap.js';
import { previewOf } from './preview.js';
import type { RejudgeRunner } from './runner.js';
import { type RejudgeStatus, stateAfter } from './status.js';

const LISTED = 25;

export interface ResultHistory {
  entry: Entry;
  /** The oldest first. The last one counts. */
  results: (BriefResult & { judgedAt: string; rejudge?: number })[];
}

const now = (): string => formatTime(new Date(), 'millisecond');

/** What owners do with rejudges: start one, see what it would change, and apply or discard it. */
export class Rejudges {
  private readonly findings: Findings;

  constructor(
    private readonly store: Store,
    private readonly runner: Pick<RejudgeRunner, 'hurry'>,
  ) {
    this.findings = new Findings(store);
  }

  /** Returns its number. */
  async start(entered: Entered, asked: RejudgeTarget | null, requestId: string): Promise<number> {
    const { actor, project, plan } = entered;
    requireRole(entered, ['owner']);
    requireReadWrite(actor);
    if (!asked)
      throw new Refusal(
        'invalid',
        'Name one thing to rejudge: a submission, a problem or a sitting.',
      );
    while (true) {
      const highest = await this.store.rejudges.highest(project);
      const { target, versions, entries } = await coverageOf(this.store, plan, asked);
      await requireNoOverlap(this.store, project, highest, new Set(entries.map(({ id }) => id)));
      const rejudge: Rejudge = {
        ...{ project, number: highest + 1, target, by: actor.user, at: now() },
        ...{ planBegunAt: plan.begunAt, versions, total: entries.length, requestId },
      };
      const covered = entries.map(({ problem, account, id }) => ({
        project,
        problem,
        account,
        id,
      }));
      if (!(await this.store.rejudges.add(rejudge, covered))) continue;
      await this.runner.hurry(rejudge);
      return rejudge.number;
    }
  }

  /** The newest first, from below `before`. `older` is the `before` of the rest, where there are more. */
  async list(
    entered: Entered,
    before = Infinity,
  ): Promise<{ rejudges: RejudgeStatus[]; older: number | null }> {
    requireRole(entered, ['owner']);
    const { project, plan } = entered;
    const rejudges: RejudgeStatus[] = [];
    const first = Math.min(await this.store.rejudges.highest(project), before - 1);
    for (let number = first; number > 0; number--) {
      const rejudge = await this.store.rejudges.find({ project, number });
      if (rejudge?.planBegunAt !== plan.begunAt) continue;
      if (rejudges.length === LISTED) return { rejudges, older: number + 1 };
      rejudges.push(await this.statusOf(rejudge));
    }
    return { rejudges, older: null };
  }

  async status(entered: Entered, numberText: string): Promise<RejudgeStatus> {
    return this.statusOf(await this.get(entered, numberText));
  }

  /** With no preview while it is judging. Once it is decided, with the preview of that moment. */
  async read(
    entered: Entered,
    numberText: string,
  ): Promise<RejudgeStatus & { preview: RejudgePreview | null }> {
    const rejudge = await this.get(entered, numberText);
    const status = await this.statusOf(rejudge);
    if (status.state === 'judging') return { ...status, preview: null };
    const preview = status.decision
      ? await this.store.rejudges.preview(rejudge)
      : (await this.previewNow(entered, rejudge)).preview;
    return { ...status, preview };
  }

  /** The first decision holds, and may be repeated. A large apply goes on after this returns. */
  async decide(entered: Entered, numberText: string, type: Decision['type']): Promise<void> {
    const { rejudges } = this.store;
    const rejudge = await this.get(entered, numberText);
    requireReadWrite(entered.actor);
    const { preview, left } = await this.previewNow(entered, rejudge);
    // Asked after the preview, from which another gateway's apply takes candidates away.
    let decision = await rejudges.decision(rejudge);
    if (!decision && type === 'apply' && left > 0) {
      const waiting = counted(left, 'submission');
      throw new Refusal('conflict', `It cannot be applied yet: it has ${waiting} still to judge.`);
    }
    decision ??= await rejudges.decide(
      rejudge,
      { type, by: entered.actor.user, at: now() },
      preview,
    );
    if (decision.type !== type) {
      const fate = decision.type === 'apply' ? 'applied' : 'discarded';
      throw new Refusal('conflict', `Rejudge ${rejudge.number} has been ${fate} already.`);
    }
    await this.runner.hurry(rejudge);
  }

  /** Every result that a submission has had. Null where there is no such submission. */
  async history(entered: Entered, text: string): Promise<ResultHistory | null> {
    requireRole(entered, ['owner']);
    const { project } = entered;
    const entry = entryNamed(await this.store.ledgers.of(project), text);
    const removal = entry && (await this.store.problems.removal({ ...entry, project }));
    if (!entry || (removal && entry.receivedMs <= Date.parse(removal.at))) return null;
    const results = (await this.store.submissions.judgements({ ...entry, project })).map((one) => ({
      ...briefOf(markOf(one)),
      ...{ judgedAt: one.judgedAt, rejudge: one.rejudge },
    }));
    return { entry, results };
  }

  private async get(entered: Entered, text: string): Promise<Rejudge> {
    requireRole(entered, ['owner']);
    const { project, plan } = entered;
    const number = /^[1-9]\d{0,8}$/.test(text) && Number(text);
    const rejudge = number ? await this.store.rejudges.find({ project, number }) : null;
    if (rejudge?.planBegunAt === plan.begunAt) return rejudge;
    throw new Refusal('not-found', `${project} has no such rejudge.`);
  }

  private async previewNow(
    { plan, project }: Entered,
    rejudge: Rejudge,
  ): Promise<{ preview: RejudgePreview; left: number }> {
    const ledger = await this.store.ledgers.of(project);
    const { candidates, total } = await this.findings.of(rejudge, ledger);
    const preview = await previewOf(this.store, { plan, ledger }, candidates);
    const left = total - candidates.length;
    // Ranks and grades from some of the new results would be ones that never were to be.
    return { preview: left > 0 ? { ...preview, ranks: [], grades: [] } : preview, left };
  }

  private async statusOf(rejudge: Rejudge): Promise<RejudgeStatus> {
    const { rejudges, problems, ledgers } = this.store;
    const { project, number, target, by, at } = rejudge;
    const versions = await Promise.all(
      rejudge.versions.map(async ({ problem, version }) => {
        const isLatest = (await problems.latest({ project, problem }))?.number === version;
        return { problem, version, isLatest };
      }),
    );
    const decision = await rejudges.decision(rejudge);
    const common = { number, target, by, at, versions, decision };
    if (decision) {
      const state = stateAfter(decision, await rejudges.hasEnded(rejudge));
      return { ...common, state, total: rejudge.total, judged: null, changed: null };
    }
    const { candidates, total } = await this.findings.of(rejudge, await ledgers.of(project));
    const changed = candidates.filter(
      ({ entry, mark }) => effectOf(currentMark(entry), mark) === 'changed',
    ).length;
    const judged = candidates.length;
    return { ...common, state: judged < total ? 'judging' : 'ready', total, judged, changed };
  }
}
