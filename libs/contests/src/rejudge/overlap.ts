import { Refusal } from '#libs/errors';
import type { Id, Name } from '#libs/names';
import { inBatches, type Store } from '#libs/store';

/** A submission is in one open rejudge at most, so that no preview is made untrue by another. */
export class Overlap extends Refusal {
  constructor(readonly number: number) {
    super(
      'conflict',
      `Rejudge ${number} is open, and has some of the same submissions. Apply or discard it first.`,
    );
  }
}

/** Holds for good, since each rejudge up to `highest` is fixed, and a later one asks the same. */
export async function requireNoOverlap(
  { rejudges }: Store,
  project: Name,
  highest: number,
  ids: ReadonlySet<Id>,
): Promise<void> {
  const keys = Array.from({ length: highest }, (_, index) => ({ project, number: index + 1 }));
  await inBatches(keys, async (key) => {
    if ((await rejudges.hasEnded(key)) || !(await rejudges.find(key))) return;
    if ((await rejudges.decision(key))?.type === 'discard') return;
    if ((await rejudges.covered(key)).some(({ id }) => ids.has(id))) throw new Overlap(key.number);
  });
}
