import type { Store, SubjectOf } from '#libs/store';
import { BY_REPAIR, type Finding, missing } from './finding.js';

export const JUDGED_AGAIN = "Remove this candidate's directory. An open rejudge makes it again.";

export async function checkRejudge(
  { rejudges, volume }: Store,
  subject: SubjectOf<'rejudge'>,
): Promise<Finding[]> {
  const { key, path } = subject;
  const rejudge = await rejudges.find(key);
  if (!rejudge) return [missing(volume.shownFile(subject, volume.fileNames.rejudge))];
  await rejudges.covered(key);
  if (await rejudges.decision(key)) await rejudges.preview(key);
  // In this order, since it is listed until after it has ended.
  if ((await rejudges.listedAt(key)) || (await rejudges.hasEnded(key))) return [];
  const cause = 'It has neither ended nor is listed as open, so it would never end.';
  return [{ path, cause, remedy: BY_REPAIR, repair: () => rejudges.listAsOpen(key) }];
}

export async function checkCandidate(
  { candidates, volume }: Store,
  subject: SubjectOf<'candidate'>,
): Promise<Finding[]> {
  if (await candidates.find(subject.key, subject.id)) return [];
  const path = volume.shownFile(subject, volume.fileNames.judgement);
  return [{ ...missing(path), remedy: JUDGED_AGAIN }];
}
