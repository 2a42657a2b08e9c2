import { beforeEach, describe, expect, it } from 'vitest';
import { classWith } from '../../../../test/support/class.js';
import { sittingWith } from '../../../../test/support/plans.js';
import { actorOf, allow } from '../../../../test/support/school.js';

const TIMES = { opens: '2030-03-25T08:00', due: '2030-03-31T23:59', closes: '2030-04-02T12:00' };
const ids = (sitting) => sitting.problems.map(({ problem }) => problem);
const own = (...problems) => problems.map((problem) => ({ project: 'cs', problem }));

let room, owner, assignments;
const stored = async (name) => (await room.store.plans.of('cs')).sittings.get(name);

beforeEach(async () => {
  room = await classWith({
    people: ['ada', { account: 'tim', role: 'assistant' }],
    sittings: [sittingWith('old', ['c'])],
  });
  ({ owner, assignments } = room);
});

describe('an assignment', () => {
  it("takes its times on the course's clocks, and the whole of 23:59", async () => {
    const typed = { title: ' Øving  1 ', ...TIMES, penalty: '12,5', limit: '3', counts: 'last' };
    const sitting = await stored(
      await assignments.create(owner, { ...typed, 'section:A 1': 'on' }),
    );
    expect(sitting).toMatchObject({
      ...{ title: 'Øving 1', latePercent: 12.5, submitLimit: 3, counts: 'last' },
      sections: ['A 1'],
    });
    expect([sitting.opens, sitting.due].map((time) => new Date(time).toISOString())).toEqual([
      '2030-03-25T07:00:00.000Z',
      '2030-03-31T21:59:59.999Z',
    ]);
  });

  it('gets a name of its own whatever its title', async () => {
    const titles = ['Lab 1', 'Lab-1', '1st week', '作业', '../Café'];
    const names = await Promise.all(titles.map((title) => assignments.create(owner, { title })));
    expect(names).toEqual(['lab-1', 'lab-1-2', 'assignment-1st-week', 'assignment', 'cafe']);
  });

  it.each([
    [{ title: ' ' }, 'Give a title'],
    [{ title: 'OLD' }, 'called OLD already'],
    [{ due: '2030-03-25T08:00' }, 'would be due on 25 Mar 2030, 08:00 (Europe/Oslo), but only'],
    [{ due: '', closes: '2030-03-24T08:00' }, 'would close on 24 Mar'],
    [{ closes: '2030-03-31T23:58' }, 'before it is due on 31 Mar 2030, 23:59'],
    [{ due: 'Friday' }, '"Friday" is not a time'],
    [{ penalty: '101' }, 'the late penalty as a number from 0 to 100'],
    [{ limit: '0' }, 'the limit on submits as a whole number'],
  ])('refuses %j', async (fields, cause) => {
    const typed = { title: 'Lab', ...TIMES, ...fields };
    await expect(assignments.create(owner, typed)).rejects.toThrow(cause);
    expect(await stored('lab')).toBeUndefined();
  });

  it("keeps each problem's times in order, whichever form changes them", async () => {
    await assignments.add(
      owner,
      await assignments.create(owner, { title: 'Lab', ...TIMES }),
      own('a'),
    );
    const edit = (fields) => assignments.editProblems(owner, 'lab', { 'points:a': '5', ...fields });
    await expect(edit({ 'due:a': '2030-04-03T12:00' })).rejects.toThrow(/^a would close on 2 Apr/);
    await expect(edit({ 'opens:a': '2030-03-01T12:00' })).rejects.toThrow('before its assignment');
    await expect(edit({ 'points:a': '' })).rejects.toThrow('Give the points of a.');
    await edit({ 'due:a': '2030-04-02T10:00' });
    await expect(
      assignments.edit(owner, 'lab', { title: 'Lab', ...TIMES, closes: '2030-04-01T12:00' }),
    ).rejects.toThrow(/^a would close on 1 Apr/);
    await edit({ 'due:a': '' });
    expect((await stored('lab')).problems).toEqual([{ problem: 'a', points: 5 }]);
  });

  it('moves and removes problems, and saves what was typed with that', async () => {
    await assignments.add(owner, 'old', own('a', 'b'));
    const orders = [];
    for (const fields of [
      { up: 'c' },
      { up: 'b' },
      { down: 'c', 'points:b': '7' },
      { down: 'a' },
      { remove: 'c' },
    ]) {
      await assignments.editProblems(owner, 'old', fields);
      orders.push(ids(await stored('old')).join(''));
    }
    expect(orders).toEqual(['cab', 'cba', 'bca', 'bca', 'ba']);
    expect((await stored('old')).problems[0].points).toBe(7);
  });

  it('sets a problem once, even when two ask at the same time', async () => {
    await assignments.create(owner, { title: 'Lab' });
    const both = await Promise.allSettled(
      ['old', 'lab'].map((name) => assignments.add(owner, name, own('a'))),
    );
    expect(both.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect([...ids(await stored('old')), ...ids(await stored('lab'))].sort()).toEqual(['a', 'c']);
  });

  it('takes a list in its order, copies what it may, and says what it left out', async () => {
    await room.school.add('bank', ['x']);
    await room.school.add('shut', ['y']);
    await room.school.rule('bank', allow('grace', 'view', 'copy-from'));
    await room.school.rule('shut', allow('grace', 'view'));
    await room.lists.create(actorOf('grace'), 'week');
    await room.lists.add(actorOf('grace'), 'week', ['x@bank', 'y@shut', 'c@cs', 'a@cs']);
    await assignments.create(owner, { title: 'Lab' });
    expect(await assignments.addList(owner, 'lab', 'week')).toEqual({
      count: 2,
      leftOut: [
        expect.stringContaining('y cannot be copied from shut'),
        'c is set in old already.',
      ],
    });
    expect(ids(await stored('lab'))).toEqual(['x', 'a']);
    expect(await room.store.problems.names('cs')).toEqual(['a', 'b', 'c', 'x']);
  });

  it('gives the old grades back when its problems are set again after its removal', async () => {
    await room.submit('ada', 'c', { verdict: 'AC' });
    await assignments.remove(owner, 'old');
    expect((await room.gradebook.student(owner, '1')).total).toBe(0);
    await assignments.add(owner, await assignments.create(owner, { title: 'New' }), own('c'));
    expect((await room.gradebook.student(owner, '1')).total).toBe(100);
  });

  it.each(['ada', 'tim'])('is not for %s to change', async (account) => {
    const course = await room.as(account);
    const attempts = await Promise.allSettled([
      assignments.create(course, { title: 'Mine' }),
      assignments.edit(course, 'old', { title: 'Mine' }),
      assignments.editProblems(course, 'old', { remove: 'c' }),
      assignments.add(course, 'old', own('a')),
      assignments.addList(course, 'old', 'week'),
      assignments.remove(course, 'old'),
      room.courses.configure(course, { title: 'Mine', zone: 'UTC' }),
    ]);
    expect(attempts.map(({ reason }) => reason?.kind)).toEqual(attempts.map(() => 'not-found'));
  });
});
