import { closeSync, openSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { hasCode, messageOf, Refusal } from '#libs/errors';
import { compareOutput, formatScore, parseScoringArguments } from '#libs/scoring';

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

const CHUNK_BYTES = 64 * 1024;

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

async function* chunksOf(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* readFile(path);
  } catch (error) {
    // A parent such as Node passes a socket as standard input, and a socket cannot be reopened.
    if (path === '/dev/stdin' && hasCode(error, 'ENXIO')) yield* process.stdin;
    else throw new Refusal('invalid', `cannot read ${path}: ${causeOf(error)}`);
  }
}

/** Blocking reads into one buffer: the command has nothing else to do, and they are the fastest. */
function* readFile(path: string): Generator<Uint8Array> {
  const file = openSync(path, 'r');
  try {
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let length; (length = readSync(file, buffer)) > 0;) yield buffer.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

/** The system's words for an error, without Node's code and repetition of the path. */
function causeOf(error: unknown): string {
  const errno = error instanceof Error && 'errno' in error ? Number(error.errno) : 0;
  return getSystemErrorMap().get(errno)?.[1] ?? messageOf(error);
}
