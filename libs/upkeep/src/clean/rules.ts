import type { Failure, NumberedJudgement, Result } from '#libs/store';

const OUTPUT = /^(.*)\.(sout|fout|serr|sin)$/s;

export const isOutput = (file: string): boolean => OUTPUT.test(file);

/** Of a judgement's files, those that may go: the outputs of tests that the result lists as passed. */
export function expendableFiles(
  { tests }: Pick<Result, 'tests'>,
  files: readonly string[],
): string[] {
  const passed = new Set(tests.map(({ name }) => name));
  // Two runs may share a test, which can then both pass and fail.
  for (const { name, verdict } of tests) if (verdict !== 'AC') passed.delete(name);
  return files.filter((file) => passed.has(OUTPUT.exec(file)?.[1] ?? ''));
}

/** Whether a later or another judgement has left nothing to retry. Age alone never does. */
export function isStale({ job }: Failure, last: NumberedJudgement | null): boolean {
  if (!last || last.number < job.judgement) return false;
  return last.number > job.judgement || last.result.verdict !== 'JE';
}
