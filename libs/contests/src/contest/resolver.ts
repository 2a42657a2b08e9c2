import { Refusal } from '#libs/errors';
import { type ContestPlan, phaseOf } from '#libs/projects';
import type { PlanChange } from '#libs/store';
import { counted } from '#libs/text';
import { type Plans, requireRole } from '../plans.js';
import type { Row } from '../standings/standings.js';
import { currentMark } from '../worth.js';
import type { Board, Boards } from './board.js';
import { type InContest, type Labelled, labelledProblems } from './problems.js';

export interface HiddenCell {
  team: Row['team'];
  set: Labelled;
}

export interface Resolution {
  /** The next first. */
  hidden: HiddenCell[];
  /** Submissions that count, and have no verdict to go by. */
  waiting: number;
  judgeErrors: number;
}

/** From the bottom up, and from left to right. `board` is the public's. */
function resolutionOf(board: Board): Resolution {
  const problems = labelledProblems(board.plan, 'public');
  const hidden = board.standings
    .rows()
    .reverse()
    .flatMap(({ team, cells }) =>
      problems
        .filter(({ problem }) => cells.get(problem)?.pending && board.isFrozen(team.id, problem))
        .map((set) => ({ team, set })),
    );
  const resolution = { hidden, waiting: 0, judgeErrors: 0 };
  for (const entry of board.ledger.entries.values()) {
    const mark = currentMark(entry);
    if ((mark && mark.verdict !== 'JE') || !board.contested(entry)) continue;
    resolution[mark ? 'judgeErrors' : 'waiting'] += 1;
  }
  return resolution;
}

export function describeUnsettled({ waiting, judgeErrors }: Resolution): string | null {
  const parts = [
    waiting > 0 && `${counted(waiting, 'submission is', 'submissions are')} still being judged.`,
    judgeErrors > 0 && `${counted(judgeErrors, 'submission')} ended as a Judge Error.`,
  ];
  return parts.filter(Boolean).join(' ') || null;
}

/** Lifts a freeze, a result at a time or all at once. */
export class Resolver {
  constructor(
    private readonly plans: Plans,
    private readonly boards: Boards,
  ) {}

  async resolution(entered: InContest): Promise<Resolution> {
    requireRole(entered, ['owner']);
    return resolutionOf(await this.boards.of(entered.plan, 'public'));
  }

  /** The last step makes the standings final. `anyway` goes on though verdicts are missing. */
  revealNext(entered: InContest, anyway = false): Promise<void> {
    return this.plans.change(entered, ['owner'], async (plan) => {
      const [next, another] = (await this.ready(plan, anyway)).hidden;
      const changes: PlanChange[] = [];
      if (next)
        changes.push({ type: 'reveal', participant: next.team.id, problem: next.set.problem });
      return another ? changes : [...changes, { type: 'thaw' }];
    });
  }

  revealAll(entered: InContest, anyway = false): Promise<void> {
    return this.plans.change(entered, ['owner'], async (plan) => {
      await this.ready(plan, anyway);
      return [{ type: 'thaw' }];
    });
  }

  private async ready(plan: ContestPlan, anyway: boolean): Promise<Resolution> {
    const phase = phaseOf(plan);
    if (phase === 'final') throw new Refusal('conflict', 'The standings are final already.');
    if (phase !== 'ended') throw new Refusal('conflict', 'Results are revealed after the end.');
    const resolution = resolutionOf(await this.boards.of(plan, 'public'));
    const unsettled = describeUnsettled(resolution);
    if (unsettled && !anyway)
      throw new Refusal('conflict', `${unsettled} See to that first, or tick “Reveal anyway”.`);
    return resolution;
  }
}
