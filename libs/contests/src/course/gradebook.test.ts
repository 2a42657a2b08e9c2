import { beforeEach, describe, expect, it } from 'vitest';
import { Users } from '#libs/accounts';
import { classWith } from '../../../../test/support/class.js';
import { alter, change, DAY, sittingWith, timeIn } from '../../../../test/support/plans.js';
import { failingTests, progressIn } from './summaries.js';

const failing = (...names) => ({
  verdict: 'WA',
  tests: names.map((name) => ({
    name,
    verdict: 'WA',
    sample: false,
    score: '',
    cpuMs: 1,
    wallMs: 1,
    memoryKb: 1,
  })),
});

let room, owner, gradebook, adjustments;
const totals = async (query) =>
  (await gradebook.sheet(owner, query)).reports.map(
    ({ student, total, outOf }) => `${student.name} ${total}/${outOf}`,
  );

beforeEach(async () => {
  room = await classWith({
    people: [
      { account: 'bob', name: 'Bob Núñez', section: 'B', columns: [['ID', '0042']] },
      { account: 'ada', name: 'Ada', email: 'ada@example.edu', section: 'A' },
      { account: 'eve', name: 'Eve', isDropped: true },
      { account: 'tim', role: 'assistant' },
    ],
    sittings: [
      sittingWith('one', ['a', 'b'], {
        opens: timeIn(-9 * DAY),
        due: timeIn(-DAY / 2),
        latePercent: 10,
      }),
      sittingWith('two', ['c'], { sections: ['A'] }),
    ],
  });
  ({ owner, gradebook, adjustments } = room);
});

describe('the gradebook', () => {
  it("adds up what is set for each student's section, and leaves out staff and the dropped", async () => {
    for (const account of ['ada', 'bob', 'eve', 'tim'])
      for (const problem of ['a', 'c']) await room.submit(account, problem, { verdict: 'AC' });
    expect(await totals()).toEqual(['Ada 190/300', 'Bob Núñez 90/200']);
    expect(await totals({ assignment: 'two' })).toEqual(['Ada 100/100']);
    const { reports, sittings } = await gradebook.sheet(owner);
    expect(sittings.map((sitting) => progressIn(reports, sitting))).toEqual([
      { students: 2, started: 2, complete: 0, average: 90 },
      { students: 1, started: 1, complete: 1, average: 100 },
    ]);
  });

  it.each([{ search: 'NUNEZ, bob' }, { search: '0042' }, { section: 'B' }])(
    'finds a student by %j',
    async (query) => expect(await totals(query)).toEqual(['Bob Núñez 0/200']),
  );

  it.each([0, 3])(
    'finds work from before the roster, among that of %i strangers',
    async (strangers) => {
      const users = new Users(room.store);
      await users.add({ uid: 'early', email: 'early@example.edu', admin: false });
      await users.add({ uid: 'ada', email: 'other@example.edu', admin: false });
      for (const account of ['early', 'ada', ...['x', 'y', 'z'].slice(0, strangers)])
        await room.submit(account, 'a', { verdict: 'AC', at: timeIn(-5 * DAY) });
      const place = (id, name) => ({
        type: 'participant',
        participant: {
          ...owner.plan.participants.get('1'),
          id,
          name,
          email: `${name}@example.edu`,
          account: null,
        },
      });
      await change(room.store, 'cs', place('5', 'early'), place('6', 'other'));
      expect(await totals({ search: 'example' })).toEqual([
        'Ada 100/300',
        'early 100/200',
        'other 0/200',
      ]);
      expect((await gradebook.student(owner, '5')).total).toBe(100);
      expect((await gradebook.own(await room.as('early'))).total).toBe(100);
    },
  );

  it('counts a student once for a test, however often they fail it', async () => {
    for (const [index, result] of [failing('t1'), failing('t1'), failing('t2')].entries())
      await room.submit('ada', 'a', { ...result, at: timeIn(index - 9) });
    await room.submit('bob', 'a', failing('t2'));
    await room.submit('eve', 'a', failing('t1'));
    expect(failingTests((await gradebook.sheet(owner)).reports)).toEqual([
      { problem: 'a', test: 't2', tried: 2, ever: 2, still: 2 },
      { problem: 'a', test: 't1', tried: 2, ever: 1, still: 0 },
    ]);
  });

  it("shows a student no other section's assignment, and no problem before it opens", async () => {
    const problems = [
      { problem: 'a', points: 5 },
      { problem: 'b', points: 7, opens: timeIn(DAY) },
    ];
    await alter(room.store, 'cs', 'one', { problems });
    await alter(room.store, 'cs', 'two', { opens: timeIn(DAY) });
    const [ada, bob] = [await room.as('ada'), await room.as('bob')];
    const seen = async (course) =>
      (await gradebook.own(course)).assignments.map(({ sitting, outOf }) => [
        sitting.name,
        sitting.problems.length,
        outOf,
      ]);
    expect(await seen(ada)).toEqual([
      ['one', 1, 5],
      ['two', 0, 0],
    ]);
    expect(await seen(bob)).toEqual([['one', 1, 5]]);
    await expect(gradebook.own(bob, 'two')).rejects.toThrow('There is no assignment two.');
  });

  it('is closed to students, as are extensions and overrides', async () => {
    const [ada, sheet] = [await room.as('ada'), await gradebook.sheet(owner)];
    const attempts = await Promise.allSettled([
      gradebook.sheet(ada),
      gradebook.student(ada, '2'),
      room.archive.of(ada, sheet),
      adjustments.extend(ada, '2', 'one', { days: '1' }),
      adjustments.removeExtension(ada, '2', 'one'),
      adjustments.override(ada, '2', 'a', { points: '1', comment: 'Mine' }),
      adjustments.removeOverride(ada, '2', 'a'),
      (async () => adjustments.studentCalled(ada, 'bob'))(),
    ]);
    expect(attempts.map(({ reason }) => reason?.kind)).toEqual(attempts.map(() => 'not-found'));
  });
});

describe('an assistant', () => {
  it('lifts a penalty by an extension for one student, until it is removed', async () => {
    const tim = await room.as('tim');
    for (const account of ['ada', 'bob']) await room.submit(account, 'a', { verdict: 'AC' });
    const { id } = adjustments.studentCalled(tim, ' ADA@example.edu');
    await adjustments.extend(tim, id, 'one', { days: '1' });
    expect(await totals()).toEqual(['Ada 100/300', 'Bob Núñez 90/200']);
    await adjustments.removeExtension(tim, id, 'one');
    expect(await totals()).toEqual(['Ada 90/300', 'Bob Núñez 90/200']);
  });

  it('is refused an extension that would change nothing', async () => {
    const tim = await room.as('tim');
    for (const [id, name, typed, cause] of [
      ['2', 'one', {}, 'Give extra days, a new deadline or extra submits.'],
      ['2', 'one', { days: '1.5' }, 'whole number'],
      ['2', 'one', { until: '2001-01-01T10:00' }, 'must come after'],
      ['2', 'one', { submits: '1' }, 'no limit on submits'],
      ['2', 'two', { days: '1' }, 'no due or closing time'],
      ['1', 'two', { days: '1' }, 'not set for the section of Bob'],
      ['4', 'one', { days: '1' }, 'no such student'],
    ])
      await expect(adjustments.extend(tim, id, name, typed)).rejects.toThrow(cause);
  });

  it('overrides a grade with a comment, under their own name, until it is removed', async () => {
    const tim = await room.as('tim');
    const override = (typed) => adjustments.override(tim, '2', 'a', typed);
    await expect(override({ points: '5', comment: ' ' })).rejects.toThrow('Give a comment');
    await expect(override({ points: '-5', comment: 'x' })).rejects.toThrow('Give the points');
    expect(await override({ points: '102,5', comment: 'Bonus' })).toBe(2.5);
    const [grade] = (await gradebook.student(tim, '2')).assignments[0].problems;
    expect(grade).toMatchObject({ points: 102.5, override: { comment: 'Bonus', by: 'tim' } });
    await adjustments.removeOverride(tim, '2', 'a');
    expect((await gradebook.student(tim, '2')).total).toBe(0);
  });
});
