import type { Entry, Ledger, Mark, Participant, SetProblem } from '#libs/store';

/** Which of a submission's judgements counts. The preview of a rejudge puts others in their place. */
export type MarkOf = (entry: Entry) => Mark | undefined;

export const currentMark: MarkOf = ({ marks }) => marks.at(-1);

/** Four decimals, so that equal sums compare as equal. */
export const roundPoints = (points: number): number => Math.round(points * 1e4) / 1e4;

/** A problem's own points are scaled to those that it is set for; any other is all or nothing. */
export function worthOf({ verdict, points, maxPoints }: Mark, outOf: number): number {
  if (points === undefined || maxPoints === 0) return verdict === 'AC' ? outOf : 0;
  const scaled = maxPoints === undefined ? points : (outOf * points) / maxPoints;
  return roundPoints(Math.min(Math.max(scaled, 0), outOf));
}

export const isOfSet = ({ receivedMs }: Entry, { since }: SetProblem): boolean =>
  since === undefined || receivedMs > Date.parse(since);

/** The oldest first. */
export function entriesOf(ledger: Ledger, { account }: Participant, set: SetProblem): Entry[] {
  return account ? ledger.of(account, set.problem).filter((entry) => isOfSet(entry, set)) : [];
}
