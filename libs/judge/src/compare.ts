import { Refusal } from '#libs/errors';
import { type ByteSource, compareIcpcOutput, compareOutput, type Comparison } from '#libs/scoring';
import { formatScore, parseIcpcArguments, parseScoringArguments, verdictOf } from '#libs/scoring';
import type { ProblemVersion, Test } from '#libs/store';
import type { Grade } from './test-report.js';

type Comparer = (output: ByteSource, answer: ByteSource) => Promise<Comparison>;

function comparerOf(kind: string, args: string[]): Comparer {
  if (kind === 'icpc') {
    const flags = parseIcpcArguments(args);
    return (output, answer) => compareIcpcOutput(output, answer, flags);
  }
  const { options } = parseScoringArguments(args);
  return (output, answer) => compareOutput(output, answer, options);
}

/** Grades an output by one of the two comparisons that the worker makes itself. */
export async function compare(
  problem: ProblemVersion,
  test: Test,
  output: () => ByteSource,
): Promise<Grade> {
  const { kind, args } = problem.manifest.comparison;
  let comparer: Comparer;
  try {
    comparer = comparerOf(kind, [...args, ...(test.args ?? [])]);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const message = `Test ${test.name} cannot be compared: ${error.message}.`;
    return { verdict: 'JE', score: 'Judge Error', fault: { message, detail: '' } };
  }
  const comparison = await comparer(output(), problem.streamTest(test.answer));
  const first = comparison.firstDifference;
  return {
    verdict: verdictOf(comparison),
    score: comparison.score,
    scoreText: formatScore(comparison),
    difference: first ? { kind: first.kind, output: first.output, test: first.test } : undefined,
  };
}
