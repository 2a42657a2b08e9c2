import type { TestResult } from '#libs/store';

/** The CPU time of the slowest test; 0 where none ran. */
export function slowestMs(tests: readonly TestResult[]): number {
  return tests.reduce((most, { cpuMs }) => Math.max(most, cpuMs), 0);
}
