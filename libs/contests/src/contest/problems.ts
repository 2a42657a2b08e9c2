import type { Name } from '#libs/names';
import { Access, type ContestPlan, mayRead, phaseOf, sittingOf } from '#libs/projects';
import type { SetProblem, Store } from '#libs/store';
import type { Entered } from '../plans.js';
import type { Cell } from '../standings/cell.js';
import { type Audience, type Boards, labelOf } from './board.js';

export type InContest = Entered<'contest'>;

export interface Labelled extends SetProblem {
  label: string;
}

export interface ListedProblem extends Labelled {
  title: string;
  isOpen: boolean;
  /** The viewer's own tries, which no freeze keeps from them. */
  own?: Cell;
}

export const audienceOf = ({ role }: InContest): Audience => (role === 'owner' ? 'jury' : 'public');

/** Until the start, only the jury learns even how many there are. */
export function labelledProblems(plan: ContestPlan, audience: Audience): Labelled[] {
  if (audience === 'public' && phaseOf(plan) === 'waiting') return [];
  return sittingOf(plan).problems.map((set, index) => ({ ...set, label: labelOf(index) }));
}

export function labelsOf(entered: InContest): Map<Name, string> {
  const problems = labelledProblems(entered.plan, audienceOf(entered));
  return new Map(problems.map(({ problem, label }) => [problem, label]));
}

/** A contest's problems, as one viewer finds them. */
export class ContestProblems {
  private readonly access: Access;

  constructor(
    store: Store,
    private readonly boards: Boards,
  ) {
    this.access = new Access(store);
  }

  async list(entered: InContest): Promise<ListedProblem[]> {
    const { actor, project, plan, participant } = entered;
    const labelled = labelledProblems(plan, audienceOf(entered));
    if (labelled.length === 0) return [];
    const visible = await this.access.problemsOf(actor, project);
    // Only the cells: a rank on the jury's board tells of other teams' results.
    const cells =
      participant && (await this.boards.of(plan, 'jury')).standings.rowOf(participant.id)?.cells;
    return labelled.flatMap((set) => {
      const seen = visible.find(({ problem }) => problem === set.problem);
      if (!seen) return [];
      const { title } = seen.version.manifest;
      return { ...set, title, isOpen: mayRead(seen.may), own: cells?.get(set.problem) };
    });
  }
}
