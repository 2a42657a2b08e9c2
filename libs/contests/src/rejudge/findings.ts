import { LRUCache } from 'lru-cache';
import type { Id } from '#libs/names';
import { inBatches, type Ledger, markOf, type RejudgeKey, type Store } from '#libs/store';
import type { Candidate } from './preview.js';

const REJUDGES_KEPT = 20;
const CAUSE_LENGTH = 300;

/** What open rejudges have found so far. A candidate never changes, and so is read once. */
export class Findings {
  private readonly known = new LRUCache<string, Map<Id, Omit<Candidate, 'entry'>>>({
    max: REJUDGES_KEPT,
  });

  constructor(private readonly store: Store) {}

  /** `total` leaves out a submission that came too late for the backup which this site was restored from. */
  async of(key: RejudgeKey, ledger: Ledger): Promise<{ candidates: Candidate[]; total: number }> {
    const { rejudges, candidates } = this.store;
    const name = `${key.number}@${key.project}`;
    const known = this.known.get(name) ?? new Map<Id, Omit<Candidate, 'entry'>>();
    this.known.set(name, known);

    const unread = [...(await candidates.ids(key))].filter((id) => !known.has(id));
    await inBatches(unread, async (id) => {
      const judgement = known.has(id) ? null : await candidates.find(key, id);
      if (!judgement) return;
      const { verdict, message } = judgement.result;
      const cause = verdict === 'JE' ? message.slice(0, CAUSE_LENGTH) : undefined;
      known.set(id, { mark: markOf({ ...judgement, number: 0 }), cause });
    });

    const entries = (await rejudges.covered(key)).flatMap(({ id }) => ledger.entries.get(id) ?? []);
    return {
      candidates: entries.flatMap((entry) => {
        const found = known.get(entry.id);
        return found ? { entry, ...found } : [];
      }),
      total: entries.length,
    };
  }
}
