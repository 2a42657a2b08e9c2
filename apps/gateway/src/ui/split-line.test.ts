import { expect, it } from 'vitest';
import { compareOutput, DEFAULT_SCORING } from '#libs/scoring';
import { readExcerpt } from '#libs/text';
import { splitAt } from './split-line.js';

async function marked(output, test) {
  const bytes = (text) => [Buffer.from(text)];
  const place = (await compareOutput(bytes(output), bytes(test), DEFAULT_SCORING)).firstDifference
    .output;
  const { lines } = await readExcerpt(bytes(output), place.line, 1);
  return splitAt(lines[0], place);
}

it.each([
  ['1 2 3', '1 5 3', ['1 ', '2', ' 3']],
  ['!!note\n\n7 7\t7 7', '7 7 8 7', ['7 7\t', '7', ' 7']],
  ['😀é\t(a,b)', '😀é (a,c)', ['😀é\t(a,', 'b', ')']],
  ['a\r b', 'a c', ['a\r ', 'b', '']],
  ['1 2', '1 2 3', ['1 2', '', '']],
  [`${'9'.repeat(100)} 1`, '9 1', ['', '9'.repeat(100), ' 1']],
])('marks the wrong token of %j', async (output, test, parts) => {
  expect(await marked(output, test)).toEqual(parts);
});

it('finds a token far along a long line', async () => {
  const [before, token] = await marked(`${'1 '.repeat(5000)}22 1`, `${'1 '.repeat(5000)}33 1`);
  expect([before, token]).toEqual([expect.stringMatching(/^\.\.\.[1 ]+$/), '22']);
});
