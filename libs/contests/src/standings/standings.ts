import { roundPoints } from '../worth.js';
import { type Cell, cellOf, type RankingRules, type Try } from './cell.js';

export interface Team {
  id: string;
  name: string;
}

export interface Total {
  solved: number;
  /** With penalties. */
  minutes: number;
  points: number;
  /** Of the last solve or, by points, the last improvement. */
  lastMinute: number | null;
}

export interface Row extends Total {
  rank: number;
  team: Team;
  /** By problem, and only those that were tried. */
  cells: ReadonlyMap<string, Cell>;
}

interface Line extends Total {
  team: Team;
  cells: Map<string, Cell>;
  tries: Map<string, Try[]>;
}

const byName = new Intl.Collator('en-US').compare;

/** The first index for which `isPast` holds; it must hold for all later ones. */
function bisect<T>(items: readonly T[], isPast: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(items[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** A ranking that is kept in order: a new result moves one team, and recounts one cell. */
export class Standings {
  private readonly lines = new Map<string, Line>();
  private placed: Line[];
  /** These find their new places at the next read, so that many results at once move a team once. */
  private readonly moved = new Set<Line>();
  /** By problem: when it was first solved, as long as no cell of it has changed. */
  private readonly firsts = new Map<string, number | null>();

  constructor(
    readonly rules: RankingRules,
    teams: readonly Team[],
  ) {
    for (const team of teams) {
      const total = { solved: 0, minutes: 0, points: 0, lastMinute: null };
      this.lines.set(team.id, { ...total, team, cells: new Map(), tries: new Map() });
    }
    this.placed = [...this.lines.values()].sort((a, b) => this.compare(a, b));
  }

  get size(): number {
    return this.lines.size;
  }

  /** Adds a try, or replaces the one with its ID. False where that changes nothing. */
  put(attempt: Try): boolean {
    const { id, problem, outcome, points } = attempt;
    const line = this.lines.get(attempt.team);
    const known = line?.tries.get(problem) ?? [];
    const isSame = (old: Try): boolean =>
      old.id === id && old.outcome === outcome && old.points === points;
    if (!line || known.some(isSame)) return false;
    // Tries of one millisecond stay in the order in which they first came.
    const tries = known.some((old) => old.id === id)
      ? known.map((old) => (old.id === id ? attempt : old))
      : [...known, attempt].sort((a, b) => a.ms - b.ms);
    const [before, cell] = [line.cells.get(problem), cellOf(tries, this.rules)];

    line.tries.set(problem, tries);
    line.cells.set(problem, cell);
    this.moved.add(line);

    const first = this.firsts.get(problem) ?? Infinity;
    const times = [before?.solvedMs, before?.pendingMs, cell.solvedMs, cell.pendingMs];
    if (times.some((ms) => typeof ms === 'number' && ms <= first)) this.firsts.delete(problem);
    return true;
  }

  /** By rank, and by name among those who share one. */
  rows(start = 0, count = Infinity): Row[] {
    return this.order()
      .slice(start, start + count)
      .map((line) => this.rowFrom(line));
  }

  /** Among the rows, of the best placed team for which `matches` holds; -1 where there is none. */
  findIndex(matches: (team: Team) => boolean): number {
    return this.order().findIndex(({ team }) => matches(team));
  }

  rowOf(team: string): Row | undefined {
    const line = this.lines.get(team);
    return line && this.rowFrom(line);
  }

  /** Null also while an earlier try still waits, since that may turn out to be the first. */
  firstSolveMs(problem: string): number | null {
    const known = this.firsts.get(problem);
    if (known !== undefined) return known;
    let [solved, pending] = [Infinity, Infinity];
    for (const { cells } of this.lines.values()) {
      solved = Math.min(solved, cells.get(problem)?.solvedMs ?? Infinity);
      pending = Math.min(pending, cells.get(problem)?.pendingMs ?? Infinity);
    }
    const first = solved <= pending && solved < Infinity ? solved : null;
    this.firsts.set(problem, first);
    return first;
  }

  private rowFrom(line: Line): Row {
    const rank = bisect(this.order(), (other) => this.compareScores(other, line) >= 0) + 1;
    const { team, solved, minutes, points, lastMinute } = line;
    return { rank, team, solved, minutes, points, lastMinute, cells: new Map(line.cells) };
  }

  private order(): readonly Line[] {
    if (this.moved.size > 0) this.placed = this.placed.filter((line) => !this.moved.has(line));
    for (const line of this.moved) {
      Object.assign(line, totalOf([...line.cells.values()]));
      const index = bisect(this.placed, (other) => this.compare(other, line) >= 0);
      this.placed.splice(index, 0, line);
    }
    this.moved.clear();
    return this.placed;
  }

  private compareScores(a: Total, b: Total): number {
    const byScore =
      this.rules.ranking === 'points'
        ? b.points - a.points
        : b.solved - a.solved || a.minutes - b.minutes;
    return byScore || (a.lastMinute ?? 0) - (b.lastMinute ?? 0);
  }

  private compare(a: Line, b: Line): number {
    const byId = Number(a.team.id > b.team.id) - Number(a.team.id < b.team.id);
    return this.compareScores(a, b) || byName(a.team.name, b.team.name) || byId;
  }
}

function totalOf(cells: readonly Cell[]): Total {
  const minutes = cells.flatMap(({ minute }) => minute ?? []);
  return {
    solved: cells.filter(({ solvedMs }) => solvedMs !== null).length,
    minutes: cells.reduce((sum, { cost }) => sum + cost, 0),
    points: roundPoints(cells.reduce((sum, { points }) => sum + points, 0)),
    lastMinute: minutes.length > 0 ? Math.max(...minutes) : null,
  };
}
