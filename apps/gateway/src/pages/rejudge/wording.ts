import type { RejudgeState, RejudgeStatus } from '#libs/contests';
import type { Plan, RejudgeTarget } from '#libs/store';
import { counted } from '#libs/text';

export const STATE_NAMES: Record<RejudgeState, string> = {
  judging: 'Judging',
  ready: 'Awaits a decision',
  applying: 'Applying',
  applied: 'Applied',
  discarded: 'Discarded',
};

export const isMoving = ({ state }: RejudgeStatus): boolean =>
  state === 'judging' || state === 'applying';

export function describeTarget(
  { settings, sittings }: Plan,
  { type, name }: RejudgeTarget,
): string {
  if (type === 'submission') return `Submission ${name.slice(0, 8)}`;
  if (type === 'problem') return `Problem ${name}`;
  if (settings.kind === 'contest') return 'The whole contest';
  return `All of ${[...sittings.values()].find((one) => one.name === name)?.title ?? name}`;
}

export function headlineOf({ state, judged, total }: RejudgeStatus): string {
  return {
    judging: `Judged ${judged ?? 0} of ${counted(total, 'submission')}`,
    ready: 'Nothing has changed yet. Look it over, then apply or discard it.',
    applying: 'The new results are being put in place',
    applied: 'The new results count. The earlier ones are kept.',
    discarded: 'Every result stayed as it was.',
  }[state];
}
