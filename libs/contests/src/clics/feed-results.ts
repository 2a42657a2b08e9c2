import type { Id } from '#libs/names';
import type { Entry } from '#libs/store';
import type { Change } from './feed-objects.js';
import { judgementId } from './forms.js';
import { judgementsOf, submissionOf } from './live.js';
import type { ContestView, Shown } from './view.js';

/** What a client has of a submission. */
interface Told {
  /** All of the plan that its objects depend on. */
  basis: string;
  judgements: number[];
  /** Where the client may lack some of those. */
  isInDoubt?: boolean;
}

/** Follows the ledger for one client, so that a new result costs only its own events. */
export class ToldResults {
  /** Of the changes so far that the client may know of. */
  count = 0;
  digest = 0;

  private read = 0;
  private readonly met = new Set<Id>();
  private readonly told = new Map<Id, Told>();

  isBehind({ board }: ContestView): boolean {
    return this.read < board.ledger.changes.length;
  }

  /** For when the plan has changed: each submission is then compared with what was told of it. */
  rewind(): void {
    Object.assign(this, { count: 0, digest: 0, read: 0 });
    this.met.clear();
  }

  /** Reads one more of the ledger's changes. */
  step(view: ContestView): Change[] {
    const { id, shown, before, now } = this.advance(view);
    const changes: Change[] = (before?.judgements ?? [])
      .filter((number) => !now?.judgements.includes(number))
      .map((number) => ({ type: 'judgements', id: judgementId(id, number), data: null }));
    if (!shown || !now) return before ? [...changes, { type: 'submissions', id, data: null }] : [];

    const isKnown = before?.basis === now.basis;
    if (!isKnown) changes.push({ type: 'submissions', id, data: submissionOf(view, shown) });
    const had = isKnown && !before.isInDoubt ? before.judgements.length : 0;
    if (had === now.judgements.length) return changes;
    // The last that it had is current no longer.
    const from = Math.max(Math.min(had, now.judgements.length) - 1, 0);
    for (const data of judgementsOf(view, shown).slice(from))
      changes.push({ type: 'judgements', id: data.id, data });
    return changes;
  }

  /** Passes over what a returning client has had. */
  skip(view: ContestView, count: number): void {
    while (this.count < count && this.isBehind(view)) this.advance(view);
    for (const { id } of view.board.ledger.changes.slice(this.read)) {
      const told = this.told.get(id);
      if (told) told.isInDoubt = true;
    }
  }

  private advance(view: ContestView): { id: Id; shown: Shown | null; before?: Told; now?: Told } {
    const entry = view.board.ledger.changes[this.read++] as Entry;
    const { id } = entry;
    const [shown, before] = [view.shown(entry), this.told.get(id)];
    if (!shown) {
      this.told.delete(id);
      return { id, shown, before };
    }
    if (!(shown.isWithheld && this.met.has(id))) {
      this.met.add(id);
      this.count += 1;
      this.digest = (Math.imul(this.digest, 31) + parseInt(id.slice(0, 8), 16)) >>> 0;
    }
    const { participant, ms, set, marks } = shown;
    const basis = [participant.id, ms, view.isByPoints && set.points].join();
    const now = { basis, judgements: marks.map(({ number }) => number) };
    this.told.set(id, now);
    return { id, shown, before, now };
  }
}
