import { expect, it } from 'vitest';
import { awaitsMore, disagreement } from './agreement.js';
import { expectationInSource, expectationOfFolder } from './expectations.js';

function outcomeOf(verdicts, points = {}) {
  const tests = verdicts.split(' ').map((verdict, index) => ({ name: `t${index}`, verdict }));
  const verdict = tests.find((test) => test.verdict !== 'AC')?.verdict ?? 'AC';
  return { verdict, tests: verdict === 'CE' ? [] : tests, ...points };
}

it.each([
  ['accepted', 'AC AC', null],
  ['accepted', 'AC TLE', 'It gets TLE on t1.'],
  ['accepted', 'CE', 'It does not compile.'],
  ['wrong_answer', 'AC PE', null],
  ['wrong_answer', 'AC AC', 'It passes every test.'],
  ['wrong_answer', 'RTE', 'It gets RTE on t0.'],
  ['time_limit_exceeded', 'WA TLE', null],
  ['time_limit_exceeded', 'WA AC', 'It fails only with WA.'],
  ['time_limit_exceeded', 'MLE', 'It gets MLE on t0.'],
  ['run_time_error', 'WA TLE MLE', null],
  ['brute_force', 'AC WA', 'It gets WA on t1.'],
  ['rejected', 'TLE', null],
  ['rejected', 'CE', 'It does not compile.'],
  ['compiler_error', 'CE', null],
  ['slow_accepted', 'TLE', null],
  ['slow_accepted', 'JE', 'The judge failed.'],
])('of a solution in %s that gets %s, says: %s', (folder, verdicts, reason) => {
  expect(disagreement(expectationOfFolder(folder), outcomeOf(verdicts))).toBe(reason);
});

it.each([
  [{ points: 40, maxPoints: 100 }, null],
  [{ points: 40 }, null],
  [{ points: 0, maxPoints: 100 }, 'It earns no points.'],
  [{ points: 100, maxPoints: 100 }, 'It earns all the points.'],
  [{}, 'The problem gives no points.'],
])('of a partial solution with %j, says: %s', (points, reason) => {
  const partial = expectationOfFolder('partially_accepted');
  expect(disagreement(partial, outcomeOf('AC WA', points))).toBe(reason);
});

it('holds a solution to a stated range of points', () => {
  const expectation = { permitted: ['AC'], required: [], points: [0.3, 0.3] };
  expect(disagreement(expectation, outcomeOf('AC', { points: 0.1 + 0.2 }))).toBeNull();
  expect(disagreement(expectation, outcomeOf('AC', { points: 1 }))).toBe(
    'It earns 1 points, not 0.3.',
  );
});

it('takes any one of the verdicts that a comment lists', () => {
  const expectation = expectationInSource('@EXPECTED_RESULTS@: CORRECT, TIMELIMIT');
  const agrees = (verdicts) => !disagreement(expectation, outcomeOf(verdicts));
  expect(['AC', 'AC TLE', 'AC WA'].map(agrees)).toEqual([true, true, false]);
});

it('goes on only past a failure that is allowed and is not the expected one', () => {
  const goesOn = (verdicts) => awaitsMore(expectationOfFolder('time_limit'), outcomeOf(verdicts));
  expect(['AC WA', 'WA TLE', 'RTE'].map(goesOn)).toEqual([true, false, false]);
});
