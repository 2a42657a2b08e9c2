import { Refusal } from '#libs/errors';
import { compareOutput, formatScore, parseScoringArguments } from '#libs/scoring';
import { chunksOf } from '../file-chunks.js';

const USAGE = `Usage: epm score [options] OUTPUT TEST

Compares a program's OUTPUT with the expected TEST, token by token, and prints
the score, then each kind of error with its count and first place.

  -float A R  Let floats differ by A, or by R times the larger magnitude;
              - turns one of the two off (default: -float 0 -)
  -limit L    Report at most L kinds of error (default: 5)
  --json      Print the comparison as JSON
  -h, --help  Print this text (also -doc)

Each of these makes a Format Error of something that is otherwise ignored:

  -blank      Missing or superfluous blank lines
  -case       Words whose letter cases differ
  -column     Tokens that end in different columns
  -places     Numbers with different numbers of decimal places
  -integer    A float where the test has an integer
  -zeros      An integer with leading zeros where the test's has none
  -sign       An integer with a sign where the test's has none

Exit status: 0 for Completely Correct, 1 for any other score, and 2 for wrong
usage or a file that cannot be read.
`;

/** Runs `epm score` on the words that follow it, and returns the exit status. */
export async function score(args: string[]): Promise<number> {
  if (args.some((word) => ['-doc', '--help', '-h'].includes(word))) {
    process.stdout.write(USAGE);
    return 0;
  }
  try {
    const { options, operands } = parseScoringArguments(args.filter((word) => word !== '--json'));
    const [output, test] = operands;
    if (output === undefined || test === undefined || operands.length > 2) {
      throw new Refusal(
        'invalid',
        `expected two files, OUTPUT and TEST, but got ${operands.length}; see epm score --help`,
      );
    }
    const comparison = await compareOutput(chunksOf(output), chunksOf(test), options);
    process.stdout.write(
      args.includes('--json') ? `${JSON.stringify(comparison)}\n` : formatScore(comparison),
    );
    return comparison.score === 'Completely Correct' ? 0 : 1;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    process.stderr.write(`epm score: ${error.message}\n`);
    return 2;
  }
}
