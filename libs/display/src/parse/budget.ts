import { TOTALS } from '../limits.js';

type Item = keyof typeof TOTALS;

/** Counts what a file uses of the totals that it is allowed. */
export class Budget {
  private readonly left: Record<Item, number> = { ...TOTALS };

  /** Set once a total is passed. */
  overdrawn: string | undefined;

  spend(item: Item, amount = 1): void {
    this.left[item] -= amount;
    if (this.left[item] >= 0) return;
    this.overdrawn ??= `a drawing may have at most ${TOTALS[item].toLocaleString('en')} ${item}`;
  }
}
