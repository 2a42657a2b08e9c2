import { describe, expect, it } from 'vitest';
import { groupOf } from '../../../test/support/icpc-manifest.js';
import { groupCourse } from './course.js';

/** `marks` gives each test's verdict, or its points. A test lies in the group that its name starts with. */
function follow(root, groups, marks) {
  const all = [
    groupOf({ name: '', ...root }),
    ...Object.entries(groups).map(([name, group]) =>
      groupOf({ name, parent: name.split('/').slice(0, -1).join('/'), ...group }),
    ),
  ];
  const tests = Object.keys(marks).map((name) => ({ name, group: name.replace(/\/?\d+$/, '') }));
  const course = groupCourse(all, tests);
  const run = [];
  let step = course.next();
  while (!step.done) {
    const mark = marks[step.value.name];
    run.push(step.value.name);
    step = course.next(
      typeof mark === 'number' ? { verdict: 'AC', points: mark } : { verdict: mark },
    );
  }
  return { ...step.value, run };
}

const subtask = (points) => ({ points, aggregation: 'pass-fail', stopAtFailure: true });

describe('groups of tests', () => {
  it('go on after a failed subtask, and take the verdict of the first failure', () => {
    const marks = { 'a/1': 'TLE', 'a/2': 'AC', 'b/1': 'AC', 'c/1': 'AC', 'c/2': 'WA' };
    expect(
      follow({ points: 100 }, { a: subtask(20), b: subtask(30), c: subtask(50) }, marks),
    ).toEqual({
      failed: 'a/1',
      points: 30,
      maxPoints: 100,
      run: ['a/1', 'b/1', 'c/1', 'c/2'],
      groups: [
        { name: 'a', verdict: 'TLE', points: 0, maxPoints: 20 },
        { name: 'b', verdict: 'AC', points: 30, maxPoints: 30 },
        { name: 'c', verdict: 'WA', points: 0, maxPoints: 50 },
      ],
    });
  });

  it.each([
    ['sum', 12],
    ['min', 1],
    ['max', 6],
    ['average', 4],
    ['pass-fail', 0],
  ])('aggregate by %s', (aggregation, points) => {
    const root = { aggregation, points: 20, acceptPoints: 5, rejectPoints: 1 };
    expect(follow(root, {}, { 1: 'AC', 2: 6, 3: 'WA' }).points).toBe(points);
  });

  it('add up to their bound exactly, and never beyond it', () => {
    const sevenths = Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((name) => [name, 1 / 7]));
    expect(follow({ points: 1 }, {}, sevenths).points).toBe(1);
    expect(follow({ points: 10 }, {}, { 1: 11 }).points).toBe(10);
    expect(follow({}, {}, { 1: 11 })).toMatchObject({ points: 11, maxPoints: undefined });
  });

  it('pass over a failed sample that does not count', () => {
    const groups = { sample: { counts: false }, a: subtask(5) };
    const tally = follow({ stopAtFailure: true }, groups, { 'sample/1': 'WA', 'a/1': 'AC' });
    expect(tally).toMatchObject({ failed: null, points: 5 });
    expect(tally.groups[0]).toEqual({ name: 'sample', verdict: 'WA' });
  });

  it('are skipped, and so not accepted, where a group that they require failed', () => {
    const groups = {
      sample: { counts: false },
      a: { ...subtask(5), requires: ['sample'] },
      b: subtask(2),
    };
    const tally = follow({}, groups, { 'sample/1': 'RTE', 'a/1': 'AC', 'b/1': 'AC' });
    expect(tally).toMatchObject({ failed: 'sample/1', points: 2, run: ['sample/1', 'b/1'] });
    expect(tally.groups[1]).toMatchObject({ name: 'a', verdict: null, points: 0 });
  });

  it('may require a group that has no tests', () => {
    const groups = { sample: {}, a: { ...subtask(5), requires: ['sample'] } };
    expect(follow({}, groups, { 'a/1': 'AC' })).toMatchObject({ failed: null, points: 5 });
  });

  it.each([
    [true, ['s/a/1', 's/b/1', 't/1']],
    [false, ['s/a/1', 's/b/1']],
  ])('let their parent go on after one passed member: %s', (passesIfAny, run) => {
    const groups = { s: { passesIfAny }, 's/a': {}, 's/b': {}, t: {} };
    const marks = { 's/a/1': 'AC', 's/b/1': 'WA', 't/1': 'AC' };
    expect(follow({ stopAtFailure: true }, groups, marks)).toMatchObject({ failed: 's/b/1', run });
  });
});
