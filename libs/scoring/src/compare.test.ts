import { describe, expect, it } from 'vitest';
import { compareOutput, parseScoringArguments, type Comparison } from './index.js';

function compare(output: string, test: string, words = ''): Promise<Comparison> {
  const { options } = parseScoringArguments(words.split(' '));
  return compareOutput([Buffer.from(output)], [Buffer.from(test)], options);
}

const AC = 'Completely Correct';
const PE = 'Format Error';
const WA = 'Incorrect Output';

describe('the score', () => {
  // prettier-ignore
  it.each([
    ['two empty files match', '', '', '', AC],
    ['an empty file is no output', '', '1', '', 'No Output'],
    ['a blank line is some output', '\n', '1', '', 'Incomplete Output'],
    ['a comment is some output', '!!', '1', '', 'Incomplete Output'],
    ['a wrong answer is worse than a short one', '2', '1\n3', '', WA],
    ['comments are skipped', '!! a\x01\n1\n!!', '1', '-blank', AC],
    ['an indented !! is no comment', ' !!\n1', '1', '', WA],
    ['the last newline and returns do not matter', '1\r\n2', '1\n2\n', '-blank -column', AC],
    ['line breaks matter', '1\n2', '1 2', '', WA],
    ['a sign does not affect the next token', '+5 7', '5  7', '', AC],
    ['minus zero is zero', '-00', '+0', '', AC],
    ['the sign of an integer matters', '-5', '5', '', WA],
    ['integers are not rounded', '9007199254740993', '9007199254740992', '-float 9 1', WA],
    ['an integer is rounded to meet a float', '9007199254740993', '9007199254740992.', '', AC],
    ['the absolute tolerance is inclusive', '1.5', '1.25', '-float .25 -', AC],
    ['the relative tolerance uses the larger number', '1.', '2.', '-float 0 .5', AC],
    ['like infinities match', '1e400', '2e999', '', AC],
    ['infinity is near nothing', '1e400', '1e308', '-float 1e308 2', WA],
    ['a number takes its sign and point from a separator', '--.5', '- -0.5', '', AC],
    ['an exponent needs digits', '1e+', '1 e +', '', AC],
    ['a second point starts a number', '1.2.3', '1.2 0.3', '', AC],
    ['only ASCII letters have case', 'É', 'é', '', WA],
    ['tabs stop every 8 columns', 'é\tb', 'é       b', '-column', AC],
    ['zeros and signs are allowed where the test has them', '+007', '+07', '-zeros -sign', AC],
    ['NUL is a control character', 'a\0b', 'a?b', '', PE],
    ['DEL in the test is a control character', '?', '\x7f', '', PE],
    ['a form feed is not white space', '1\f', '1', '', WA],
  ])('%s', async (_, output, test, words, score) => {
    expect((await compare(output, test, words)).score).toBe(score);
  });

  it('notices a control character deep in identical files', async () => {
    const text = `${'1 2\n'.repeat(50_000)}3 \x1b\n${'4\n'.repeat(1000)}`;
    expect(await compare(text, text)).toMatchObject({
      score: PE,
      errors: [],
      firstDifference: { output: { line: 50_001, column: 3, token: '?', excerpt: '3 ?' } },
    });
  });
});

describe('the errors', () => {
  it('are bounded by the limit, unlike the score and the first difference', async () => {
    expect(await compare('A\n01\nb\n3\n', 'a\n1\nc\n4\n', '-case -zeros -limit 1')).toMatchObject({
      score: WA,
      errors: [{ kind: 'Word Letter Cases do Not Match' }],
      firstDifference: { kind: 'Unequal Words', output: { line: 3 } },
    });
  });

  it('count a run of blank lines once, even across a comment', async () => {
    const { errors } = await compare('\n \n!!\n\na\n\nb', 'a\nb', '-blank');
    expect(errors).toMatchObject([{ kind: 'Superfluous Blank Line', count: 2 }]);
  });

  it('count every shifted token of otherwise identical text', async () => {
    const line = 'ab '.repeat(1000);
    expect((await compare(` ${line}`, line, '-column')).errors).toMatchObject([{ count: 1000 }]);
  });
});

describe('a place', () => {
  const placeOf = async (output: string, test: string) =>
    (await compare(output, test)).firstDifference?.output;

  it('counts skipped lines, tab stops and whole characters', async () => {
    expect(await placeOf('!!\n\né\tx y\r\n', 'é z y')).toEqual({
      line: 3,
      column: 9,
      token: 'x',
      excerpt: 'é x y',
      excerptOffset: 2,
    });
  });

  it('has no token at the end of a line, and no excerpt at the end of a file', async () => {
    expect(await placeOf('a\r\n', 'a b')).toEqual({
      line: 1,
      column: 2,
      token: null,
      excerpt: 'a',
      excerptOffset: 1,
    });
    expect(await placeOf('a', 'a\nb')).toMatchObject({ line: 2, token: null, excerpt: null });
  });

  it('is cut between characters', async () => {
    const word = `a${'€'.repeat(100)}`;
    expect(await placeOf(`${word} ${word}`, `${word} b`)).toEqual({
      line: 1,
      column: 103,
      token: `a${'€'.repeat(19)}...`,
      excerpt: `...${'€'.repeat(10)} a${'€'.repeat(26)}...`,
      excerptOffset: 14,
    });
  });

  it.each([
    ['ab ', 300_001],
    ['éé ', 300_001],
    ['ab\t', 800_001],
  ])('is right after a long identical run of %j', async (unit, column) => {
    const start = `${'\n'.repeat(999)}${unit.repeat(100_000)}`;
    expect(await placeOf(`${start}1`, `${start}2`)).toMatchObject({ line: 1000, column });
  });
});
