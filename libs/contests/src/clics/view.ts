import type { Name } from '#libs/names';
import type { ContestPlan } from '#libs/projects';
import type { Entry, Manifest, Mark, SetProblem } from '#libs/store';
import type { Board, Contested } from '../contest/board.js';

/** Who is looking. The board's audience says whether they are of the jury. */
export interface Viewer {
  /** Null for someone who gave no token. */
  user: Name | null;
  /** The participant whose own results and questions they see. */
  team: string | null;
}

/** A submission, with as much as one viewer may know of it. */
export interface Shown extends Contested {
  entry: Entry;
  /** Whether it is the viewer's own, or the viewer is of the jury. */
  isOpen: boolean;
  /** Whether the freeze keeps from this viewer even that it has been judged. */
  isWithheld: boolean;
  marks: readonly Mark[];
}

/** A contest as one viewer may see it at one moment. All that the API says is made from this. */
export class ContestView {
  readonly nowMs = Date.now();

  constructor(
    readonly board: Board,
    readonly viewer: Viewer,
    readonly manifests: ReadonlyMap<Name, Manifest>,
  ) {}

  get plan(): ContestPlan {
    return this.board.plan;
  }

  get isJury(): boolean {
    return this.board.audience === 'jury';
  }

  get isByPoints(): boolean {
    return this.board.standings.rules.ranking === 'points';
  }

  get hasStarted(): boolean {
    return this.nowMs >= this.board.clock.startMs;
  }

  get problems(): readonly SetProblem[] {
    return this.isJury || this.hasStarted ? this.board.problems : [];
  }

  shown(entry: Entry): Shown | null {
    const contested = this.board.contested(entry);
    if (!contested || !(this.isJury || this.hasStarted)) return null;
    const isOpen = this.isJury || contested.participant.id === this.viewer.team;
    const isWithheld = contested.isFrozen && !isOpen;
    return Object.assign(contested, {
      entry,
      isOpen,
      isWithheld,
      marks: isWithheld ? [] : entry.marks,
    });
  }

  /** Every submission in the order of arrival, or the one with this ID. */
  submissions(id?: string): Shown[] {
    const entries: ReadonlyMap<string, Entry> = this.board.ledger.entries;
    const wanted = id === undefined ? [...entries.values()] : [entries.get(id)];
    return wanted.flatMap((entry) => (entry && this.shown(entry)) ?? []);
  }
}
