// The rules by which a validator's run becomes a test's grade.

import type { Outcome } from '#libs/sandbox';
import { type Failure, failureOf } from '../failure.js';
import type { RunLimits } from '../limits.js';
import { excerpt, type Grade } from '../test-report.js';

export const ACCEPTS = 42;
const REJECTS = 43;

export const FEEDBACK_FILES = [
  'judgemessage.txt',
  'teammessage.txt',
  'score.txt',
  'score_multiplier.txt',
] as const;
export type Feedback = Partial<Record<(typeof FEEDBACK_FILES)[number], string>>;

export interface Validation extends Pick<Outcome, 'ending' | 'log'> {
  feedback: Feedback;
}

export interface Terms {
  test: string;
  limits: RunLimits;
  /** What a multiplier of 1 earns; null where the score files do not count. */
  fullPoints: number | null;
}

/** What a validator wrote may quote the test, so it stays out of the message. */
export function validatorFault(test: string, cause: string, detail = ''): Grade {
  const message = `The validator failed on test ${test}: ${cause}.`;
  return { verdict: 'JE', score: 'Judge Error', fault: { message, detail: excerpt(detail) } };
}

export function gradeOf({ ending, log, feedback }: Validation, terms: Terms): Grade {
  const [judgeMessage, teamMessage] = [
    feedback['judgemessage.txt'],
    feedback['teammessage.txt'],
  ].map((text) => (text?.trim() ? excerpt(text) : undefined));
  const fault = (cause: string, detail: string): Grade =>
    validatorFault(terms.test, cause, [detail, judgeMessage].filter(Boolean).join('\n'));

  if (ending.cause !== 'exited') return fault(failureOf(ending, terms.limits)?.score ?? '', log);
  const messages = { judgeMessage, teamMessage };
  if (ending.code === REJECTS) return { verdict: 'WA', score: 'Incorrect Output', ...messages };
  if (ending.code !== ACCEPTS) {
    return fault(`its exit code is ${ending.code}, and not ${ACCEPTS} or ${REJECTS}`, log);
  }

  const accepted: Grade = { verdict: 'AC', score: 'Completely Correct', ...messages };
  const { 'score.txt': score, 'score_multiplier.txt': multiplier } = feedback;
  const text = score ?? multiplier;
  if (terms.fullPoints === null || text === undefined) return accepted;
  if (score !== undefined && multiplier !== undefined) {
    return fault('it wrote both score.txt and score_multiplier.txt', log);
  }
  const value = /^[+-]?[\d.][\d.e+-]*$/i.test(text.trim()) ? Number(text) : NaN;
  if (score !== undefined) {
    if (Number.isFinite(value)) return { ...accepted, points: value };
    return fault('score.txt does not hold a number', `score.txt: ${text}`);
  }
  if (value >= 0 && value <= 1) return { ...accepted, points: value * terms.fullPoints };
  return fault('score_multiplier.txt does not hold a number from 0 to 1', `It holds: ${text}`);
}

/** Of an interactive test. A solution often crashes or waits only because it was rejected. */
export function interactiveGrade(
  validator: Grade,
  validatorEndedFirst: boolean,
  solution: Failure | null,
): Grade {
  if (validator.verdict === 'JE' || (validator.verdict === 'WA' && validatorEndedFirst)) {
    return validator;
  }
  // The validator's message to the team would speak of a talk that was only cut short.
  return solution ? { ...solution, judgeMessage: validator.judgeMessage } : validator;
}
