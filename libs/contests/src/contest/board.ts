import type { Name } from '#libs/names';
import { clockOf, type ContestClock, type ContestPlan, sittingOf } from '#libs/projects';
import type { Entry, Ledger, Mark, Participant, SetProblem, Store } from '#libs/store';
import { isFree } from '#libs/submissions';
import type { Try } from '../standings/cell.js';
import { Standings } from '../standings/standings.js';
import { currentMark, entriesOf, isOfSet, type MarkOf, worthOf } from '../worth.js';

/** The jury sees through the freeze. */
export type Audience = 'jury' | 'public';

/** A submission that takes part in a contest. */
export interface Contested {
  participant: Participant;
  set: SetProblem;
  /** Since the start. */
  ms: number;
  /** Whether the freeze still keeps its result from the public. */
  isFrozen: boolean;
}

/** A, B and so on; after Z comes AA. */
export function labelOf(index: number): string {
  const letter = String.fromCharCode(65 + (index % 26));
  return index < 26 ? letter : labelOf(Math.floor(index / 26) - 1) + letter;
}

function outcomeOf(mark: Mark | undefined): Try['outcome'] {
  if (!mark) return 'pending';
  if (isFree(mark.verdict)) return 'free';
  return mark.verdict === 'AC' ? 'solved' : 'rejected';
}

/** One audience's standings. They follow new results and retouches; any other change needs a new board. */
export class Board {
  readonly standings: Standings;
  readonly clock: ContestClock;
  revision: number;
  /** Counts the changes that this audience may know of. */
  changes = 0;

  private read = 0;
  private retouched: number;
  private readonly frozenCells = new Set<string>();

  constructor(
    readonly plan: ContestPlan,
    readonly ledger: Ledger,
    readonly audience: Audience,
    private readonly markOf: MarkOf = currentMark,
  ) {
    const { ranking, penaltyMinutes } = plan.settings;
    const teams = plan.solvers().map(({ id, name }) => ({ id, name }));
    this.standings = new Standings({ ranking, penaltyMinutes }, teams);
    this.clock = clockOf(plan);
    this.revision = plan.revision;
    this.retouched = plan.retouched.length;
    this.catchUp();
  }

  get problems(): readonly SetProblem[] {
    return sittingOf(this.plan).problems;
  }

  /** Null for one by the jury or an outsider, to another problem, or outside the contest's time. */
  contested(entry: Entry): Contested | null {
    const { startMs, freezeMs, endMs } = this.clock;
    const { account, problem, receivedMs } = entry;
    const participant = this.plan.withAccount(account);
    const set = this.plan.placeOf(problem)?.set;
    if (!participant || participant.isDropped || participant.role !== 'solver') return null;
    if (!set || !isOfSet(entry, set) || receivedMs < startMs || receivedMs >= endMs) return null;
    const isFrozen =
      freezeMs !== null && receivedMs >= freezeMs && !this.plan.isRevealed(participant.id, problem);
    return { participant, set, ms: receivedMs - startMs, isFrozen };
  }

  /** Whether the freeze keeps any of a cell's results from the public. */
  isFrozen(team: string, problem: Name): boolean {
    return this.frozenCells.has(`${team} ${problem}`);
  }

  get canCatchUp(): boolean {
    return this.plan.revision - this.revision === this.plan.retouched.length - this.retouched;
  }

  catchUp(): void {
    const { plan, ledger } = this;
    this.take(ledger.changes.slice(this.read));
    for (const id of plan.retouched.slice(this.retouched)) {
      const participant = plan.participants.get(id);
      for (const set of this.problems) {
        this.frozenCells.delete(`${id} ${set.problem}`);
        if (participant) this.take(entriesOf(ledger, participant, set));
      }
      this.changes += 1;
    }
    this.read = ledger.changes.length;
    this.retouched = plan.retouched.length;
    this.revision = plan.revision;
  }

  private take(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const contested = this.contested(entry);
      if (!contested) continue;
      const { participant, set, ms, isFrozen } = contested;
      if (isFrozen) this.frozenCells.add(`${participant.id} ${set.problem}`);
      const mark = isFrozen && this.audience === 'public' ? undefined : this.markOf(entry);
      const isNews = this.standings.put({
        ...{ id: entry.id, team: participant.id, problem: set.problem, ms },
        outcome: outcomeOf(mark),
        points: mark ? worthOf(mark, set.points) : 0,
      });
      if (isNews) this.changes += 1;
    }
  }
}

/** Keeps one board for each contest and audience, which all of a gateway's viewers share. */
export class Boards {
  private readonly boards = new WeakMap<Ledger, Partial<Record<Audience, Board>>>();

  constructor(private readonly store: Store) {}

  /** Whoever calls this has checked that the audience is right. */
  async of(plan: ContestPlan, audience: Audience): Promise<Board> {
    const ledger = await this.store.ledgers.of(plan.project);
    const kept = this.boards.get(ledger) ?? {};
    this.boards.set(ledger, kept);
    const board = kept[audience];
    if (board?.plan !== plan || !board.canCatchUp)
      return (kept[audience] = new Board(plan, ledger, audience));
    board.catchUp();
    return board;
  }
}
