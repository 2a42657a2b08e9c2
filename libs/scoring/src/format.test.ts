import { expect, it } from 'vitest';
import { compareOutput, DEFAULT_SCORING, formatScore } from './index.js';

async function format(output: string, test: string): Promise<string> {
  return formatScore(
    await compareOutput([Buffer.from(output)], [Buffer.from(test)], DEFAULT_SCORING),
  );
}

it('prints only the score of a correct output', async () => {
  expect(await format('1\n', '1\n')).toBe('Completely Correct\n');
});

it('prints each kind of error with its count and first place', async () => {
  expect(await format('𝛑 = 4 5\n', '𝛑 = 3 1\nend\n')).toBe(`Incorrect Output

Unequal Integers: 2 times, first at
  output line 1, column 5: 4
    𝛑 = 4 5
        ^
  test line 1, column 5: 3
    𝛑 = 3 1
        ^

Output Ends Too Soon: 1 time, at
  output line 2: end of file
  test line 2, column 1: end
    end
    ^
`);
});

it('explains a Format Error that only a control character caused', async () => {
  expect(await format('a\x07\n', 'a?\n')).toMatch(
    /^Format Error\n\nIllegal Control Character: 1 time, at\n {2}output line 1, column 2/,
  );
});
