import type { BriefResult, Mark, VerdictRow } from '#libs/store';

type Outcome = Pick<Mark, 'version' | 'verdict' | 'points' | 'maxPoints'>;
export type Effect = VerdictRow['effect'];

/** What a new result does to the one that counts now. The preview and the apply both ask this. */
export function effectOf(before: Outcome | undefined, after: Outcome): Effect {
  if (after.verdict === 'JE') return 'failed';
  if (before && before.version > after.version && before.verdict !== 'JE') return 'outdated';
  const isSame =
    before?.verdict === after.verdict &&
    before.points === after.points &&
    before.maxPoints === after.maxPoints;
  return isSame ? 'same' : 'changed';
}

export const replaces = (effect: Effect): boolean => effect === 'changed' || effect === 'same';

export function briefOf({ version, verdict, points, maxPoints, failed }: Mark): BriefResult {
  return { version, verdict, points, maxPoints, firstFailed: failed[0] ?? null };
}
