import { type Board, spotlightOf } from '#libs/contests';
import type { Spot } from '../contract.js';

/** The result that was revealed last, for browsers to mark and to read out. */
export function spotOf(board: Board): Spot | null {
  const spotlight = spotlightOf(board);
  if (!spotlight) return null;
  const { row, set, column, page } = spotlight;
  const { solvedMs = null, points = 0 } = row.cells.get(set.problem) ?? {};
  const outcome =
    board.plan.settings.ranking === 'points'
      ? `has ${points} points for`
      : solvedMs === null
        ? 'did not solve'
        : 'solved';
  const text = `${row.team.name} ${outcome} ${set.label}, and has rank ${row.rank}.`;
  return { team: row.team.id, column, page, text };
}
