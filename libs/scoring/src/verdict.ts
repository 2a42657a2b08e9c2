import type { Comparison } from './comparison.js';

export const VERDICTS = ['AC', 'PE', 'WA', 'TLE', 'MLE', 'OLE', 'RTE', 'CE', 'JE'] as const;
export type Verdict = (typeof VERDICTS)[number];

export function verdictOf({ score }: Comparison): Verdict {
  if (score === 'Completely Correct') return 'AC';
  return score === 'Format Error' ? 'PE' : 'WA';
}
