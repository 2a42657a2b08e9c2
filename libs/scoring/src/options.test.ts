import { Refusal } from '#libs/errors';
import { expect, it } from 'vitest';
import { DEFAULT_SCORING, parseScoringArguments } from './index.js';

const parse = (words: string) => parseScoringArguments(words.split(' '));

it('separates options from operands, wherever they stand', () => {
  expect(parse('-case a -float - 1e-5 -limit 0 b -sign')).toEqual({
    options: {
      ...DEFAULT_SCORING,
      case: true,
      sign: true,
      absolute: null,
      relative: 1e-5,
      limit: 0,
    },
    operands: ['a', 'b'],
  });
});

it('takes everything after -- as an operand', () => {
  expect(parse('a -- -case')).toEqual({ options: DEFAULT_SCORING, operands: ['a', '-case'] });
});

it.each([
  ['-cases', 'unknown option -cases'],
  ['-case -case', '-case is given twice'],
  ['-limit', 'but got nothing'],
  ['-limit -1', 'but got "-1"'],
  ['-limit 2.5', 'but got "2.5"'],
  ['-float 1', 'as R, but got nothing'],
  ['-float 1 a.out a.test', 'as R, but got "a.out"'],
  ['-float -1 -', 'as A, but got "-1"'],
  ['-float 1e -', 'as A, but got "1e"'],
  ['-float - -', 'both A and R'],
])('refuses %s', (words, cause) => {
  expect(() => parse(words)).toThrow(Refusal);
  expect(() => parse(words)).toThrow(cause);
});
