import { Refusal } from '#libs/errors';
import { sha256 } from '#libs/names';
import { type Line, refText } from './list-file.js';

/** A whole new order, or one step of one entry. */
export type Arrangement = { order: string[] } | { entry: string; by: -1 | 1 };

const stale = (): Refusal =>
  new Refusal(
    'conflict',
    'The list has changed since this page showed it, so nothing was done. Look at it again.',
  );

/** Made only of what the reader sees, so that it tells nothing of the rest. */
export function revisionOf(...seen: unknown[]): string {
  return sha256(JSON.stringify(seen)).slice(0, 16);
}

export function checkRevision(current: { revision: string }, revision: string): void {
  if (current.revision !== revision) throw stale();
}

function orderAfter(shown: readonly string[], arrangement: Arrangement): string[] {
  if ('order' in arrangement) return arrangement.order;
  const { entry, by } = arrangement;
  const order = shown.filter((ref) => ref !== entry);
  order.splice(Math.max(0, shown.indexOf(entry) + by), 0, entry);
  return order;
}

/** Orders the lines that are shown. The others keep their places. */
export function arrange(
  lines: readonly Line[],
  shown: readonly string[],
  arrangement: Arrangement,
): Line[] {
  const order = orderAfter(shown, arrangement);
  if (String(order.toSorted()) !== String(shown.toSorted())) throw stale();
  const places = new Map(order.map((ref, place) => [ref, place]));
  const placeOf = (line: Line): number => places.get(refText(line)) ?? -1;
  const moved = lines.filter((line) => placeOf(line) >= 0).sort((a, b) => placeOf(a) - placeOf(b));
  return lines.map((line) => (placeOf(line) < 0 ? line : (moved.shift() ?? line)));
}
