import type { Test, TestResult } from '#libs/store';
import type { Execution } from './program.js';
import type { TestFiles } from './test-files.js';

export interface TestReport {
  result: TestResult;
  /** What was written into the draft. */
  files: string[];
  /** Set with a Judge Error. */
  fault?: { message: string; detail: string };
}

export type Grade = Pick<
  TestResult,
  'verdict' | 'score' | 'difference' | 'points' | 'teamMessage' | 'judgeMessage'
> &
  Pick<TestReport, 'fault'> & { scoreText?: string };

const STDERR_EXCERPT = 4096;

export function excerpt(log: string): string {
  if (log.length <= STDERR_EXCERPT) return log;
  return `${log.slice(0, STDERR_EXCERPT / 2)}\n[...]\n${log.slice(-STDERR_EXCERPT / 2)}`;
}

/** Writes the test's .score, and gives its part of the result. */
export async function report(
  { name, sample }: Pick<Test, 'name' | 'sample'>,
  { fault, scoreText, ...grade }: Grade,
  files: TestFiles,
  execution?: Execution,
): Promise<TestReport> {
  const { verdict, score } = grade;
  await files.write('score', scoreText ?? `${score}\n`);
  const { cpuMs = 0, wallMs = 0, memoryBytes = 0, log = '' } = execution ?? {};
  const isOfInterest = sample || verdict !== 'AC';
  const stderr = log && isOfInterest ? excerpt(log) : undefined;
  const judgeMessage = isOfInterest ? grade.judgeMessage : undefined;
  const memoryKb = Math.ceil(memoryBytes / 1024);
  const result = { name, sample, ...grade, cpuMs, wallMs, memoryKb, stderr, judgeMessage };
  return { result, files: files.names, fault };
}
