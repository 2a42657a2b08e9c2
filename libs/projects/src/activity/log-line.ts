import type { Name } from '#libs/names';
import type { Verdict } from '#libs/scoring';
import type { Action } from '#libs/store';

export interface LogLine extends Required<Action> {
  /** As it was written, perhaps in the old form. */
  time: string;
}

export interface Submit {
  run: string | null;
  seconds: number | null;
  score: string;
  verdict: Verdict;
}

const TIME = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d+)?(?:[+-]\d\d(?::?\d\d)?|[A-Z]{1,5})`;
const NAME = String.raw`[A-Za-z][\w-]{0,63}`;
const HEAD = `(${TIME}) (${NAME}) ([a-z][a-z-]*) (-|${NAME}) (-|${NAME})(?= |$)`;
const LINE = new RegExp(`^${HEAD}(.*)`);
const ANOTHER_LINE = new RegExp(HEAD);

const nameOrNull = (text = '-'): Name | null => (text === '-' ? null : (text as Name));

export const isAboutList = ({ type }: Pick<Action, 'type'>): boolean => type.endsWith('-list');

/** Null for a line that is torn, or is no line of a log. */
export function parseLogLine(text: string): LogLine | null {
  // A crash leaves zeros, and the next writer a control character: what precedes either is torn.
  const whole =
    text
      .trim()
      .replace(/\t/g, ' ')
      .split(/\p{Cc}/u)
      .at(-1) ?? '';
  const [, time, account, type, project, name, rest = ''] = LINE.exec(whole) ?? [];
  // Of two lines that ran together, neither can be trusted: the second might be a user's text.
  if (!time || !type || ANOTHER_LINE.test(rest)) return null;
  return {
    time,
    account: account as Name,
    type,
    project: nameOrNull(project),
    name: nameOrNull(name),
    data: rest.match(/\S+/g) ?? [],
  };
}

const VERDICTS_OF_SCORES: [RegExp, Verdict][] = [
  [/^Completely Correct/, 'AC'],
  [/^Format Error/, 'PE'],
  [/^(CPU|Wall) Time Limit/, 'TLE'],
  [/^Memory Limit/, 'MLE'],
  [/^Output File Size Limit/, 'OLE'],
  [/^(Run-Time Error|Terminated by|Command Failed|Process Limit|Uncaught Exception)/, 'RTE'],
  [/^Compile Error/, 'CE'],
  [/^Judge Error/, 'JE'],
];

/** Null for a line of any other type. */
export function submitOf({ type, data: [run, time = '', ...words] }: LogLine): Submit | null {
  if (type !== 'submit' || !run || words.length === 0) return null;
  const score = words.join(' ').replaceAll(';', ' ');
  const seconds = Number.parseFloat(time);
  return {
    run: run === '-' ? null : run,
    seconds: Number.isFinite(seconds) ? seconds : null,
    score,
    verdict: VERDICTS_OF_SCORES.find(([pattern]) => pattern.test(score))?.[1] ?? 'WA',
  };
}
