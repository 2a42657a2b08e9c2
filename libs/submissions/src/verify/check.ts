import { LANGUAGES, solutionLimits } from '#libs/judge';
import type { Manifest, Result } from '#libs/store';
import { counted } from '#libs/text';
import type { Attempt } from '../results.js';
import type { SubmissionView } from '../view.js';
import { disagreement } from './agreement.js';

/** One of a problem's own solutions, on its way through a verification. */
export interface Check {
  path: string;
  attempt: Attempt;
  view: SubmissionView;
  /** Null where nothing is expected of it. */
  expected: string | null;
  /** The CPU limit for its language. */
  limitMs: number;
  /** Null until it is judged. `reason` says how it disagrees. */
  outcome: { result: Result; reason: string | null } | null;
}

export type Checked = Check & { outcome: NonNullable<Check['outcome']> };

interface Tally {
  judged: number;
  /** Judge Errors among them. */
  disagreeing: number;
  judgeErrors: number;
}

export function checkOf(
  path: string,
  attempt: Attempt,
  view: SubmissionView,
  manifest: Manifest,
): Check {
  const { expectation, language: id } = attempt.submission;
  const language = LANGUAGES.find((known) => known.id === id);
  return {
    path,
    attempt,
    view,
    expected: expectation?.label ?? null,
    limitMs: language ? solutionLimits(manifest, language).cpuMs : manifest.limits.cpuMs.native,
    outcome:
      view.state === 'done' ? { result: view, reason: disagreement(expectation, view) } : null,
  };
}

export function tally(checks: readonly Check[]): Tally {
  const outcomes = checks.flatMap(({ outcome }) => outcome ?? []);
  return {
    judged: outcomes.length,
    disagreeing: outcomes.filter(({ reason }) => reason).length,
    judgeErrors: outcomes.filter(({ result }) => result.verdict === 'JE').length,
  };
}

export function isChecked(check: Check): check is Checked {
  return check.outcome !== null;
}

export function isMeasuring(checks: readonly Check[]): boolean {
  return checks.some(({ view }) => view.state === 'running' && view.progress.measuring);
}

/** Where a verification stands, in a line. */
export function summarise(checks: readonly Check[]): string {
  const { judged, disagreeing } = tally(checks);
  const all = counted(checks.length, 'solution');
  if (judged < checks.length)
    return isMeasuring(checks) ? 'Measuring the time limit' : `Judged ${judged} of ${all}`;
  if (disagreeing > 0)
    return `${disagreeing} of ${all} ${disagreeing === 1 ? 'is' : 'are'} not as expected`;
  return checks.length === 1 ? 'The solution is as expected' : `All ${all} are as expected`;
}
