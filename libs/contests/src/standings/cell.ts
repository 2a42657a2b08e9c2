export interface RankingRules {
  ranking: 'icpc' | 'points';
  penaltyMinutes: number;
}

/** A submission, as a ranking sees it. */
export interface Try {
  id: string;
  team: string;
  problem: string;
  /** Since the contest's start. */
  ms: number;
  /** A "free" one, such as a compile error, costs nothing. */
  outcome: 'pending' | 'solved' | 'rejected' | 'free';
  points: number;
}

/** One team's tries at one problem. */
export interface Cell {
  /** Those that were solved or rejected, and those that wait, up to the first that solved it. */
  judged: number;
  pending: number;
  /** The earliest that waits. */
  pendingMs: number | null;
  solvedMs: number | null;
  points: number;
  /** Of the try that solved it or, by points, first reached its best; null where it has nothing. */
  minute: number | null;
  /** That minute, with the penalty. */
  cost: number;
}

/** `tries` come in order of time. */
export function cellOf(tries: readonly Try[], { ranking, penaltyMinutes }: RankingRules): Cell {
  const cell: Cell = {
    judged: 0,
    pending: 0,
    pendingMs: null,
    solvedMs: null,
    points: 0,
    minute: null,
    cost: 0,
  };
  for (const { ms, outcome, points } of tries) {
    if (outcome === 'free') continue;
    if (outcome === 'pending') {
      cell.pending += 1;
      cell.pendingMs ??= ms;
      continue;
    }
    const minute = Math.floor(ms / 60_000);
    cell.judged += 1;
    if (outcome === 'solved') cell.solvedMs ??= ms;
    if (ranking === 'points') {
      // Where a validator gives points, even an accepted solution may be bettered.
      if (points > cell.points) Object.assign(cell, { points, minute });
    } else if (outcome === 'solved') {
      return Object.assign(cell, { minute, cost: minute + (cell.judged - 1) * penaltyMinutes });
    }
  }
  return cell;
}
