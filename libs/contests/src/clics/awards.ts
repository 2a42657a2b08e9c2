import { type Board, labelOf } from '../contest/board.js';
import type { Row } from '../standings/standings.js';
import { sectionsOf } from './configuration.js';
import { type ClicsObject, FIRST_TO_SOLVE, GROUP_WINNER, groupId, problemId } from './forms.js';
import { rowsIn } from './scoreboard.js';
import type { ContestView } from './view.js';

/** All who follow one board share its awards, until it changes. */
const kept = new WeakMap<
  Board,
  { changes: number; leaders: ClicsObject[]; firsts: ClicsObject[] }
>();

const award = (id: string, citation: string, rows: readonly Row[]): ClicsObject => ({
  id,
  citation,
  team_ids: rows.map(({ team }) => team.id),
});

/** Nobody leads until someone has scored. */
const leading = (rows: readonly Row[]): Row[] =>
  rows.filter(({ rank, lastMinute }) => rank === 1 && lastMinute !== null);

function leadersOf({ plan }: Board, rows: readonly Row[]): ClicsObject[] {
  const inSections = sectionsOf(plan).map((section) => {
    const leaders = leading(rowsIn(plan, rows, section));
    return award(GROUP_WINNER + groupId(section), `Winner of ${section}`, leaders);
  });
  return [award('winner', 'Contest winner', leading(rows)), ...inSections];
}

function firstsOf({ problems, standings }: Board, rows: readonly Row[]): ClicsObject[] {
  return problems.map(({ problem }, index) => {
    const ms = standings.firstSolveMs(problem);
    const firsts = rows.filter(({ cells }) => ms !== null && cells.get(problem)?.solvedMs === ms);
    const citation = `First to solve problem ${labelOf(index)}`;
    return award(FIRST_TO_SOLVE + problemId(problem), citation, firsts);
  });
}

export function awardsOf({ board, problems }: ContestView): ClicsObject[] {
  let awards = kept.get(board);
  if (awards?.changes !== board.changes) {
    const [{ changes }, rows] = [board, board.standings.rows()];
    awards = { changes, leaders: leadersOf(board, rows), firsts: firstsOf(board, rows) };
    kept.set(board, awards);
  }
  return problems.length > 0 ? [...awards.leaders, ...awards.firsts] : awards.leaders;
}
