import { describe, expect, it } from 'vitest';
import { recipeOf } from './recipe.js';
import { gradeOf, interactiveGrade } from './ruling.js';

describe("a validator's recipe", () => {
  it('looks past wrapping folders and hidden files, and prefers scripts', () => {
    expect(recipeOf(['.gitkeep', 'v/build', 'v/a.py', 'v/b.cc'])).toMatchObject({
      kind: 'scripts',
      root: 'v/',
      hasBuild: true,
    });
    expect(recipeOf(['a.c', '._b.C', 'b.C', 'b.h', 'README'])).toMatchObject({
      language: { id: 'cpp' },
      main: 'b.C',
      others: ['a.c'],
    });
  });

  it.each([
    [['.gitkeep'], /has no files/],
    [['check.kt'], /check\.kt.*no build or run script/],
    [['a.py', 'B.java'], /mixes Java and Python/],
    [['a.py', 'b.py'], /needs a __main__\.py or main\.py/],
    [Array.from({ length: 201 }, (_, n) => `${n}.c`), /201 files/],
  ])('is refused with its cause: %#', (files, cause) => {
    expect(() => recipeOf(files)).toThrow(cause);
  });
});

describe("a validator's score files", () => {
  const grade = (feedback, code = 42, fullPoints = 8) =>
    gradeOf({ ending: { cause: 'exited', code }, log: '', feedback }, { test: 't', fullPoints });

  it('give points to an accepted test of a scoring problem', () => {
    expect(grade({ 'score.txt': '\ufeff 2.5e1\r\n' }).points).toBe(25);
    expect(grade({ 'score_multiplier.txt': '.25' }).points).toBe(2);
    expect(grade({ 'score.txt': '3' }, 43).points).toBeUndefined();
    expect(grade({ 'score.txt': 'many' }, 42, null).verdict).toBe('AC');
  });

  it.each([
    { 'score.txt': '' },
    { 'score.txt': 'nan' },
    { 'score.txt': '1e999' },
    { 'score_multiplier.txt': '1.5' },
    { 'score.txt': '1', 'score_multiplier.txt': '1' },
  ])('are a Judge Error as %j', (feedback) => {
    expect(grade(feedback)).toMatchObject({
      verdict: 'JE',
      fault: { message: expect.stringContaining('score') },
    });
  });
});

it.each([
  ['JE', false, 'RTE', 'JE'],
  ['WA', true, 'RTE', 'WA'],
  ['WA', false, 'RTE', 'RTE'],
  ['AC', true, 'TLE', 'TLE'],
  ['WA', false, null, 'WA'],
  ['AC', false, null, 'AC'],
])('an interactive %s (first: %s) with a solution at %s is %s', (own, first, failure, verdict) => {
  const grade = interactiveGrade({ verdict: own }, first, failure && { verdict: failure });
  expect(grade.verdict).toBe(verdict);
});
