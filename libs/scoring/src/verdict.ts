import type { Comparison } from './comparison.js';

export const VERDICTS = ['AC', 'PE', 'WA', 'TLE', 'MLE', 'OLE', 'RTE', 'CE', 'JE'] as const;
export type Verdict = (typeof VERDICTS)[number];

/** For a group of tests, which has no one score. */
export const VERDICT_NAMES: Readonly<Record<Verdict, string>> = {
  AC: 'Correct',
  PE: 'Format Error',
  WA: 'Incorrect Output',
  TLE: 'Time Limit Exceeded',
  MLE: 'Memory Limit Exceeded',
  OLE: 'Output Limit Exceeded',
  RTE: 'Run-Time Error',
  CE: 'Compile Error',
  JE: 'Judge Error',
};

export function verdictOf({ score }: Comparison): Verdict {
  if (score === 'Completely Correct') return 'AC';
  return score === 'Format Error' ? 'PE' : 'WA';
}

export const VERDICT_ONLY = 'Until the standings are final, a contest does not say on which test.';

/** Whether tests were run, and a contest has kept them back. */
export function isVerdictOnly({ verdict, tests }: { verdict: Verdict; tests: unknown[] }): boolean {
  return tests.length === 0 && verdict !== 'CE' && verdict !== 'JE';
}
