/* A board as a scoreboard shows it. Nothing here reads more than the board's audience may know. */
import { phaseOf } from '#libs/projects';
import type { Row } from '../standings/standings.js';
import type { Board } from './board.js';
import { type Labelled, labelledProblems } from './problems.js';

export const SHEET_ROWS = 200;
/** For how long the last step of a reveal stays marked. */
const FINALE_MS = 60_000;

export interface ShownCell {
  state: 'first' | 'solved' | 'partial' | 'rejected' | 'pending' | 'frozen';
  judged: number;
  pending: number;
  minute: number | null;
  points: number;
  /** On the jury's board: the public has yet to see this. */
  isSecret: boolean;
}

/** A row without its rank, which changes far more often than the rest. */
export interface ShownRow extends Pick<Row, 'team' | 'solved' | 'minutes' | 'points'> {
  /** One for each column, and null where nothing was tried. */
  cells: (ShownCell | null)[];
}

/** The result that was revealed last. */
export interface Spotlight {
  row: Row;
  set: Labelled;
  column: number;
  page: number;
}

export const columnsOf = ({ plan, audience }: Board): Labelled[] =>
  labelledProblems(plan, audience);

export const pagesOf = (teams: number): number => Math.max(1, Math.ceil(teams / SHEET_ROWS));

export const rowsOn = ({ standings }: Board, page: number): Row[] =>
  standings.rows((page - 1) * SHEET_ROWS, SHEET_ROWS);

function shownCell(board: Board, row: Row, { problem }: Labelled): ShownCell | null {
  const cell = row.cells.get(problem);
  if (!cell || cell.judged + cell.pending === 0) return null;
  const { judged, pending, minute, points, solvedMs } = cell;
  const isFrozen = board.isFrozen(row.team.id, problem);
  const isJury = board.audience === 'jury';
  const stateOf = (): ShownCell['state'] => {
    const byPoints = board.standings.rules.ranking === 'points';
    // By points, a try that waits may better even a solved problem.
    if (pending > 0 && (solvedMs === null || byPoints))
      return isFrozen && !isJury ? 'frozen' : 'pending';
    if (solvedMs === null) return byPoints && points > 0 ? 'partial' : 'rejected';
    return solvedMs === board.standings.firstSolveMs(problem) ? 'first' : 'solved';
  };
  return { state: stateOf(), judged, pending, minute, points, isSecret: isFrozen && isJury };
}

export function shownRow(board: Board, row: Row, columns: readonly Labelled[]): ShownRow {
  const { team, solved, minutes, points } = row;
  return { team, solved, minutes, points, cells: columns.map((set) => shownCell(board, row, set)) };
}

/** The best placed team for which `matches` holds, and its page. */
export function findTeam(
  board: Board,
  matches: (team: Row['team']) => boolean,
): { row: Row; page: number } | null {
  const index = board.standings.findIndex(matches);
  const [row] = index < 0 ? [] : board.standings.rows(index, 1);
  return row ? { row, page: pagesOf(index + 1) } : null;
}

export function isRevealing({ plan }: Board): boolean {
  const { lastReveal, thawedAt } = plan;
  if (!lastReveal) return false;
  if (phaseOf(plan) === 'ended') return true;
  return thawedAt === lastReveal.at && Date.now() - Date.parse(thawedAt) < FINALE_MS;
}

export function spotlightOf(board: Board): Spotlight | null {
  const last = isRevealing(board) ? board.plan.lastReveal : null;
  if (!last) return null;
  const found = findTeam(board, ({ id }) => id === last.participant);
  const columns = columnsOf(board);
  const column = columns.findIndex(({ problem }) => problem === last.problem);
  const set = columns[column];
  return found && set ? { ...found, set, column } : null;
}
