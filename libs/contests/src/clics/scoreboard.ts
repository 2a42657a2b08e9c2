import { Refusal } from '#libs/errors';
import type { ContestPlan } from '#libs/projects';
import { formatReltime } from '../standings/reltime.js';
import type { Row } from '../standings/standings.js';
import { sectionsOf, stateOf } from './configuration.js';
import { groupId, problemId, timeOf } from './forms.js';
import type { ContestView } from './view.js';

const reltimeOf = (minutes: number): string => formatReltime(minutes * 60_000);

/** A section's rows, ranked among themselves. */
export function rowsIn(plan: ContestPlan, rows: readonly Row[], section: string): Row[] {
  const ranks = new Map<number, number>();
  return rows
    .filter(({ team }) => plan.participants.get(team.id)?.section === section)
    .map((row, index) => {
      const rank = ranks.get(row.rank) ?? index + 1;
      ranks.set(row.rank, rank);
      return { ...row, rank };
    });
}

function rowsOf({ board, plan }: ContestView, group: string | undefined): Row[] {
  const rows = board.standings.rows();
  if (!group) return rows;
  const section = sectionsOf(plan).find((name) => groupId(name) === group);
  if (section === undefined) throw new Refusal('invalid', `This contest has no group ${group}.`);
  return rowsIn(plan, rows, section);
}

export function scoreboardOf(view: ContestView, group?: string): object {
  const { isByPoints, nowMs } = view;
  const columns = view.problems.map(({ problem }) => ({ problem, id: problemId(problem) }));
  const rows = rowsOf(view, group).map((row) => ({
    rank: row.rank,
    team_id: row.team.id,
    score: {
      ...(isByPoints
        ? { score: row.points }
        : { num_solved: row.solved, total_time: reltimeOf(row.minutes) }),
      time: row.lastMinute === null ? null : reltimeOf(row.lastMinute),
    },
    problems: columns.map(({ problem, id }) => {
      const { judged = 0, pending = 0, points = 0, minute = null } = row.cells.get(problem) ?? {};
      return {
        problem_id: id,
        num_judged: judged,
        num_pending: pending,
        ...(isByPoints ? { score: points } : { solved: minute !== null }),
        ...(minute !== null && { time: reltimeOf(minute) }),
      };
    }),
  }));
  const contestTime = formatReltime(nowMs - view.board.clock.startMs);
  return { time: timeOf(nowMs), contest_time: contestTime, state: stateOf(view), rows };
}
