import type { Id } from '#libs/names';
import type { Entry } from '#libs/store';
import type { Change } from './feed-objects.js';
import { judgementId } from './forms.js';
import { judgementsOf, submissionOf } from './live.js';
import type { ContestView } from './view.js';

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
    const entry = view.board.ledger.changes[this.read] as Entry;
    this.read += 1;
    const shown = view.shown(entry);
    if (shown && !(shown.isWithheld && this.met.has(entry.id))) {
      this.met.add(entry.id);
      this.count += 1;
      this.digest = (Math.imul(this.digest, 31) + parseInt(entry.id.slice(0, 8), 16)) >>> 0;
    }

    const { id } = entry;
    const before = this.told.get(id);
    const judgements = shown?.marks.map(({ number }) => number) ?? [];
    const changes: Change[] = (before?.judgements ?? [])
      .filter((number) => !judgements.includes(number))
      .map((number) => ({ type: 'judgements', id: judgementId(id, number), data: null }));
    if (!shown)
      return this.told.delete(id) ? [...changes, { type: 'submissions', id, data: null }] : [];

    const { participant, ms, set } = shown;
    const basis = [participant.id, ms, view.isByPoints && set.points].join();
    this.told.set(id, { basis, judgements });
    const isKnown = before?.basis === basis;
    if (!isKnown) changes.push({ type: 'submissions', id, data: submissionOf(view, shown) });
    const had = isKnown && !before.isInDoubt ? before.judgements.length : 0;
    if (had === judgements.length) return changes;
    // The last that it had is current no longer.
    for (const data of judgementsOf(view, shown).slice(Math.max(had - 1, 0)))
      changes.push({ type: 'judgements', id: data.id, data });
    return changes;
  }

  /** Passes over what a returning client has had. */
  skip(view: ContestView, count: number): void {
    while (this.count < count && this.isBehind(view)) this.step(view);
    for (const { id } of view.board.ledger.changes.slice(this.read)) {
      const told = this.told.get(id);
      if (told) told.isInDoubt = true;
    }
  }
}
