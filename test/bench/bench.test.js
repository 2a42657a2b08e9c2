import { describe, expect, it } from 'vitest';
import { classEntries } from './class-work.js';
import { parseOptions } from './options.js';
import { asText } from './report.js';
import { interleave, median, pair, percentile, range, spreadOf, unmeasured } from './statistics.js';
import { checkVerdicts, parseOutcomes } from './verdicts.js';

describe('statistics', () => {
  it('orders by value, not as text', () => {
    expect([median([100, 9, 20]), median([100, 9, 20, 30])]).toEqual([20, 25]);
    const values = range(200).map((index) => 200 - index);
    expect([50, 95, 99].map((percent) => percentile(values, percent))).toEqual([100, 190, 198]);
    expect(spreadOf([110, 90, 100])).toEqual({ least: 90, median: 100, most: 110, deviation: 0.1 });
  });

  it('gives the ratio of the medians, and none where noise has made a time negative', () => {
    expect(pair('ms', [6, 90, 3], [2, 1, 3])).toMatchObject({ ours: 6, baseline: 2, ratio: 3 });
    expect(pair('ms', [-1], [2]).ratio).toBeNull();
  });

  it('starts each round with another side', async () => {
    let clock = 0;
    const tick = () => ++clock;
    expect(await interleave(3, { a: tick, b: tick })).toEqual({ a: [1, 4, 5], b: [2, 3, 6] });
  });
});

describe('the check of verdicts', () => {
  const entries = [
    { label: 'right.c', expected: { verdict: 'AC', testsRun: 20 } },
    { label: 'wrong.c', expected: { verdict: 'WA', testsRun: 7 } },
  ];
  const check = (printed) => () => checkVerdicts('sh', entries, parseOutcomes(printed));

  it('takes the right ones in any order', () => {
    expect(check('1 WA 7\n0 AC 20\n')).not.toThrow();
  });

  it.each([
    ['0 AC 20\n1 AC 20\n', 'sh gave wrong.c AC after 20 tests, not WA after 7 tests'],
    ['0 AC 20\n1 WA 6\n', 'wrong.c WA after 6 tests'],
    ['0 AC 19\n1 WA 7\n', 'right.c AC after 19 tests'],
    ['1 WA 7\n', 'right.c no verdict'],
  ])('fails the run on %j', (printed, complaint) => {
    expect(check(printed)).toThrow(complaint);
  });
});

it.each([60, 300])('gives a class of %i its mix, and no source twice', (size) => {
  const accounts = range(size).map(String);
  const entries = classEntries(accounts);
  const share = (fileName) => entries.filter((entry) => entry.fileName === fileName).length / size;
  expect(['league.cpp', 'Main.java', 'league.py'].map(share)).toEqual([0.4, 0.3, 0.3]);

  const wrong = entries.filter(({ expected }) => expected.verdict !== 'AC');
  expect(wrong).toHaveLength(size / 5);
  expect(new Set(wrong.map(({ fileName }) => fileName)).size).toBe(3);
  expect(new Set(wrong.map(({ expected }) => expected.testsRun)).size).toBeGreaterThan(10);
  const sources = [...entries, ...classEntries(accounts)].map(({ source }) => source);
  expect(new Set(sources).size).toBe(2 * size);
});

it('takes a fifth of each size when quick, and names an unknown key', () => {
  const { sized, repeats } = parseOptions(['--quick'], []);
  expect([sized(300), repeats]).toEqual([60, 3]);
  expect(() => parseOptions(['--only', 'one,too'], ['one', 'two'])).toThrow('not "too"');
});

it('marks each target as met, missed or not measured', () => {
  const text = asText({
    testVsBare: pair('ms', [4], [2]),
    testVsIsolate: unmeasured('isolate is not on PATH'),
    classBurst: pair('s', [9], [10]),
    run: {},
  });
  expect(text).toMatch(/^testVsBare .* met\ntestVsIsolate .*not on PATH\nclassBurst .* MISSED$/m);
});
