import type { Id, Name } from '#libs/names';
import { type ContestPlan, isContest } from '#libs/projects';
import type {
  Entry,
  GradeRow,
  Ledger,
  Mark,
  Participant,
  Plan,
  RankRow,
  RejudgePreview,
  Store,
  VerdictRow,
} from '#libs/store';
import { Board } from '../contest/board.js';
import { withEarlierWork } from '../course/earlier-work.js';
import { gradeOf } from '../course/grade.js';
import type { Row } from '../standings/standings.js';
import { currentMark, type MarkOf } from '../worth.js';
import { briefOf, effectOf, replaces } from './effect.js';

/** A submission's new result, which does not count yet. */
export interface Candidate {
  entry: Entry;
  mark: Mark;
  /** Of a Judge Error. */
  cause?: string;
}

export const NO_PREVIEW: RejudgePreview = { verdicts: [], ranks: [], grades: [] };

type Places = ReadonlyMap<Name | null, Participant>;

const byName = new Intl.Collator('en-US').compare;

function verdictRow(places: Places, { entry, mark, cause }: Candidate): VerdictRow {
  const { id, problem, account, receivedAt } = entry;
  const before = currentMark(entry);
  return {
    ...{ id, problem, account, name: places.get(account)?.name ?? account, receivedAt },
    before: before ? briefOf(before) : null,
    after: briefOf(mark),
    effect: effectOf(before, mark),
    cause,
  };
}

function rankRows(plan: ContestPlan, ledger: Ledger, markOf: MarkOf): RankRow[] {
  const placeOf = ({ rank, solved, minutes, points }: Row): RankRow['after'] =>
    plan.settings.ranking === 'icpc'
      ? { rank, solved, minutes, points: 0 }
      : { rank, solved, minutes: 0, points };
  const now = new Board(plan, ledger, 'jury').standings;
  return new Board(plan, ledger, 'jury', markOf).standings.rows().flatMap((row) => {
    const [before, after] = [placeOf(now.rowOf(row.team.id) ?? row), placeOf(row)];
    if (JSON.stringify(before) === JSON.stringify(after)) return [];
    return { participant: row.team.id, name: row.team.name, before, after };
  });
}

function gradeRows(
  { plan, ledger }: { plan: Plan; ledger: Ledger },
  places: Places,
  markOf: MarkOf,
  changed: VerdictRow[],
): GradeRow[] {
  const works = new Map(changed.map((row) => [`${row.account} ${row.problem}`, row]));
  const rows = [...works.values()].flatMap(({ account, problem, name }) => {
    const [participant, place] = [places.get(account), plan.placeOf(problem)];
    if (!place || participant?.role !== 'solver' || participant.isDropped) return [];
    const before = gradeOf({ plan, ledger }, place, participant).points;
    const after = gradeOf({ plan, ledger }, place, participant, markOf).points;
    if (before === after) return [];
    return { participant: participant.id, name, problem, outOf: place.set.points, before, after };
  });
  return rows.sort((a, b) => byName(a.name, b.name) || byName(a.problem, b.problem));
}

/** What would change if the candidates counted, by the code that ranks and grades. */
export async function previewOf(
  store: Store,
  book: { plan: Plan; ledger: Ledger },
  candidates: readonly Candidate[],
): Promise<RejudgePreview> {
  const { plan, ledger } = book;
  const students = isContest(plan) ? [] : await withEarlierWork(store, book, plan.solvers());
  const places: Places = new Map(
    [...plan.participants.values(), ...students].map((place) => [place.account, place]),
  );
  const marks = new Map<Id, Mark>();
  for (const { entry, mark } of candidates)
    if (replaces(effectOf(currentMark(entry), mark))) marks.set(entry.id, mark);
  const markOf: MarkOf = (entry) => marks.get(entry.id) ?? currentMark(entry);
  const verdicts = candidates.map((candidate) => verdictRow(places, candidate));
  if (isContest(plan)) return { verdicts, ranks: rankRows(plan, ledger, markOf), grades: [] };
  const changed = verdicts.filter(({ effect }) => effect === 'changed');
  return { verdicts, ranks: [], grades: gradeRows(book, places, markOf, changed) };
}
