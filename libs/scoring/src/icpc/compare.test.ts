import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chunkings } from '../../../../test/support/chunks.js';
import { compareIcpcOutput } from './compare.js';
import { parseIcpcArguments } from './options.js';

function compare(output, answer, flags = '', cut = (bytes) => [bytes]) {
  const options = parseIcpcArguments(flags.split(' ').filter(Boolean));
  return compareIcpcOutput(cut(Buffer.from(output)), cut(Buffer.from(answer)), options);
}

const EXACT = 'float_absolute_tolerance 0';
const SPACES = 'space_change_sensitive';
const [ZEROS, WORD] = ['0'.repeat(200_000), 'w'.repeat(200_000)];

describe('the ICPC default comparison', () => {
  it.each([
    ['YES\v1\f\r\n\n', ' yes 1', '', null],
    ['YES', 'yes', 'case_sensitive', 'Unequal Tokens'],
    ['É', 'é', '', 'Unequal Tokens'],
    ['!! note\n1', '1', '', 'Unequal Tokens'],
    ['1.0', '1', '', 'Unequal Tokens'],
    ['a,b', 'a, b', '', 'Unequal Tokens'],
    ['ab\0', 'ab', '', null],
    ['1', '1 2', '', 'Output Ends Too Soon'],
    ['1 2', '1', '', 'Superfluous Output'],
    ['+.1e1 0x1.8p1 5.', '1 3 5', EXACT, null],
    ['1.4', '1', 'float_absolute_tolerance .5', null],
    ['200', '100', 'float_relative_tolerance .5', 'Unequal Numbers'],
    ['100', '200', 'float_relative_tolerance .5', null],
    ['0.05 1050', '0 1000', 'float_tolerance 0.1', null],
    ['nan', '1', 'float_tolerance 1e300', 'Token is Not a Number'],
    ['1e999', '1', 'float_tolerance 1e300', 'Token is Not a Number'],
    ['-', '0', EXACT, 'Token is Not a Number'],
    ['1x', '1', EXACT, 'Token is Not a Number'],
    ['NaN INF', 'nan inf', EXACT, null],
    ['a b\n', 'A b\n', SPACES, null],
    ['a  b\n', 'a b\n', SPACES, 'Unequal White Space'],
    ['a\r\n', 'a\n', SPACES, 'Unequal White Space'],
    ['a', 'a\n', SPACES, 'Missing Newline at End of Output'],
    ['a\n', 'a', SPACES, 'Extra Newline at End of Output'],
    ['a\n\n', 'a\n', SPACES, 'Superfluous Output'],
  ])('finds in %j against %j with "%s": %s', async (output, answer, flags, kind) => {
    expect((await compare(output, answer, flags)).firstDifference?.kind ?? null).toBe(kind);
  });

  it('reads tokens that outgrow its windows', async () => {
    const kindOf = async (...args) => (await compare(...args)).firstDifference?.kind;
    expect(await kindOf(`${WORD}A 1`, `${WORD}a 1`)).toBeUndefined();
    expect(await kindOf(`${WORD}a`, WORD)).toBe('Unequal Tokens');
    expect(await kindOf(`${ZEROS}1.5${ZEROS} x`, '1.5 x', EXACT)).toBeUndefined();
    expect(await kindOf('1', `0.${ZEROS}1e200001`, EXACT)).toBeUndefined();
    // Halfway between two doubles, but for its last digit.
    expect(await kindOf(`9007199254740993.${ZEROS}1`, '9007199254740994', EXACT)).toBeUndefined();
    expect(await kindOf(`1.${ZEROS}x`, '1', EXACT)).toBe('Token is Not a Number');
  });

  it('tells an empty output from a short one', async () => {
    expect((await compare('', '1')).score).toBe('No Output');
    expect((await compare('\n', '1')).score).toBe('Incomplete Output');
  });

  it('places the first difference in each file, however long the line', async () => {
    const row = '12 '.repeat(100_000);
    expect((await compare(`a\n\n${row}five`, `a ${row}\n\tsix\n`)).firstDifference).toMatchObject({
      output: { line: 3, column: 300_001, token: 'five' },
      test: { line: 2, column: 9, token: 'six', excerpt: ' six', excerptOffset: 1 },
    });
  });

  it('gives the same result however the files are cut', async () => {
    const piece = fc.constantFrom(
      'a',
      'A',
      ' ',
      '\n',
      '1',
      '.',
      '0'.repeat(1500),
      ' '.repeat(1500),
    );
    const text = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
    const flags = fc.constantFrom('', EXACT, SPACES);
    await fc.assert(
      fc.asyncProperty(text, text, text, flags, chunkings, async (start, a, b, flag, cut) => {
        const pair = [start + a, start + b, flag];
        expect(await compare(...pair, cut)).toEqual(await compare(...pair));
      }),
    );
  });

  it.each([
    [['float_tolerance'], /float_tolerance needs a number, 0 or more, but got nothing/],
    [['float_tolerance', '-1'], /but got "-1"/],
    [['fuzzy'], /no flag "fuzzy"/],
  ])('refuses the flags %j', (args, cause) => {
    expect(() => parseIcpcArguments(args)).toThrow(cause);
  });
});
