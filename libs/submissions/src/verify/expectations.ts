import type { Verdict } from '#libs/scoring';
import type { Expectation } from '#libs/store';

/** The package format has no verdict for too much output, and contest systems class it either way. */
const WRONG: Verdict[] = ['WA', 'PE', 'OLE'];
const CRASH: Verdict[] = ['RTE', 'MLE', 'OLE'];
const FAILURES: Verdict[] = ['WA', 'PE', 'TLE', 'RTE', 'MLE', 'OLE'];
export const ANY_ENDING: Verdict[] = ['AC', ...FAILURES];

function failing(label: string, required: Verdict[], alsoPermitted: Verdict[] = []): Expectation {
  const permitted = [...new Set<Verdict>(['AC', ...required, ...alsoPermitted])];
  return { label, permitted, required: [required] };
}

export const ACCEPTED: Expectation = { label: 'AC', permitted: ['AC'], required: [] };
const WRONG_ANSWER = failing('WA', WRONG);
const TOO_SLOW = failing('TLE', ['TLE'], WRONG);
const CRASHING = failing('RTE', CRASH, FAILURES);

/** Each with its spellings: the format's, DOMjudge's, and others that packages use. */
const SPELLINGS: [Expectation, string][] = [
  [ACCEPTED, 'accepted correct ac'],
  [WRONG_ANSWER, 'wrong_answer wrong wa no_output presentation_error'],
  [TOO_SLOW, 'time_limit_exceeded time_limit timelimit timelimit_exceeded tle'],
  [CRASHING, 'run_time_error runtime_error run_error runtime_exception rte'],
  [CRASHING, 'memory_limit_exceeded memory_limit mle'],
  [failing('OLE', ['OLE']), 'output_limit_exceeded output_limit ole'],
  [failing('CE', ['CE']), 'compiler_error compile_error compilation_error ce'],
  [failing('rejected', FAILURES), 'rejected'],
  [failing('TLE or RTE', ['TLE', 'RTE', 'MLE']), 'brute_force'],
  [
    { label: 'partial', permitted: ANY_ENDING, required: [], points: 'partial' },
    'partially_accepted',
  ],
];

/** What the first word of X says in an EPM source X-P. "slow" says too little. */
const PREFIXES: [Expectation, string][] = [
  [ACCEPTED, 'correct accepted'],
  [WRONG_ANSWER, 'incorrect incomplete wrong wa'],
  [TOO_SLOW, 'cpu timeout tle'],
  [CRASHING, 'crash abort segfault rte mle'],
];

function lookUp(table: [Expectation, string][], word: string): Expectation | null {
  const wanted = word.trim().toLowerCase().replace(/[-\s]/g, '_');
  return table.find(([, words]) => words.split(' ').includes(wanted))?.[0] ?? null;
}

export function expectationOfFolder(folder: string): Expectation | null {
  return lookUp(SPELLINGS, folder);
}

export function expectationOfPrefix(prefix: string): Expectation | null {
  return lookUp(PREFIXES, prefix.split('-')[0] ?? '');
}

/** Our verdicts for one of the format's, such as RTE. */
export function verdictsOf(word: string): Verdict[] {
  const expectation = expectationOfFolder(word);
  return expectation?.required[0] ?? expectation?.permitted ?? [];
}

/** DOMjudge's way: a comment that lists the verdicts of which the solution gets one. */
export function expectationInSource(text: string): Expectation | null {
  const list = /@EXPECTED_(?:RESULTS|SCORE)@:[ \t]*(\w[-\w, \t]{0,200})/i.exec(text)?.[1] ?? '';
  const choices = [...new Set(list.split(',').flatMap((word) => expectationOfFolder(word) ?? []))];
  if (choices.length <= 1) return choices[0] ?? null;
  const label = choices.map((choice) => choice.label).join(' or ');
  const endings = [...new Set(choices.flatMap(({ required }) => required.flat()))];
  return { ...failing(label, endings), ...(choices.includes(ACCEPTED) && { required: [] }) };
}
