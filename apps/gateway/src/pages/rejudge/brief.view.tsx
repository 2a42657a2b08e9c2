import type { JSX } from 'preact';
import { scoreWithPoints, VERDICT_NAMES } from '#libs/scoring';
import type { BriefResult } from '#libs/store';
import { Score } from '../../ui/verdict.js';

/** A result, with the version that gave it and the first test that failed. */
export function Brief({ result }: { result: BriefResult }): JSX.Element {
  const { verdict, version, firstFailed } = result;
  const score = scoreWithPoints({ ...result, score: VERDICT_NAMES[verdict] });
  return (
    <>
      <Score verdict={verdict} score={score} />
      <div class="text-secondary small text-break">
        Version {version}
        {firstFailed && `, at ${firstFailed}`}
      </div>
    </>
  );
}
