import { describe, expect, it } from 'vitest';
import { Clarifications, ContestProblems, ContestSetup, SettingProblems } from '#libs/contests';
import { settingsStamp, SubmissionList, timeToType } from '#libs/contests';
import { NO_LOCKS } from '#libs/jobs';
import { clockOf, Lists, phaseOf, Projects, sittingOf } from '#libs/projects';
import { cup } from '../support/contest.js';
import { change } from '../support/plans.js';
import { allow, guestOf } from '../support/school.js';

const NOT_FOUND = { kind: 'not-found' };

async function setUp(elapsed, options) {
  const contest = await cup(elapsed, options);
  const { store, plans, plan, at } = contest;
  const lists = new Lists(store);
  const setup = new ContestSetup(
    plans,
    new SettingProblems(store, new Projects(store, NO_LOCKS)),
    lists,
  );
  const jury = await contest.as('grace');
  const typed = (minute) => timeToType(at(minute), 'UTC');
  const save = (fields, entered = jury) =>
    setup.save(entered, {
      ...{ title: 'Cup', zone: 'UTC', ranking: 'icpc', penalty: '20' },
      ...{ start: typed(0), end: typed(300), freeze: String(plan.settings.freezeMinutes) },
      ...fields,
    });
  const names = () => sittingOf(plan).problems.map(({ problem }) => problem);
  return { ...contest, lists, setup, jury, typed, save, names };
}

describe("a contest's settings", () => {
  it('let a freeze that has not begun move with the end', async () => {
    const { save, typed, plan, at } = await setUp(100);
    await save({ end: typed(330) });
    expect(clockOf(plan).freezeMs).toBe(Date.parse(at(270)));
  });

  it('keep a freeze where it began when the contest is extended', async () => {
    const { save, typed, plan, at, submit, table } = await setUp(250);
    await submit('cy', 'one', 245, 'AC');
    await save({ end: typed(330) });
    expect(clockOf(plan)).toMatchObject({
      freezeMs: Date.parse(at(240)),
      endMs: Date.parse(at(330)),
    });
    expect(await table('public')).toContain('1 cy 0 0');
  });

  it.each([
    [250, { freeze: '0' }, 'would show results'],
    [310, { freeze: '30' }, 'would show results'],
    [200, { freeze: '200' }, 'would hide results'],
    [100, { start: 5 }, 'changes every time'],
    [100, { end: 90 }, 'would no longer count'],
    [310, { end: 330 }, 'open it again'],
    [-60, { start: -600 }, 'problems would show at once'],
  ])('ask again in minute %i before saving %o', async (elapsed, fields, warning) => {
    const { save, typed, plan } = await setUp(elapsed);
    const form = Object.fromEntries(
      Object.entries(fields).map(([name, value]) => [
        name,
        name === 'freeze' ? value : typed(value),
      ]),
    );
    const before = clockOf(plan);
    await expect(save(form)).rejects.toThrow(warning);
    expect(clockOf(plan)).toEqual(before);
    await save({ ...form, anyway: 'on' });
    expect(clockOf(plan)).not.toEqual(before);
  });

  it.each([{ type: 'thaw' }, { type: 'reveal', participant: '1', problem: 'one' }])(
    'fix the times for good after a $type',
    async (revealing) => {
      const { store, save, typed, plan } = await setUp(310);
      await change(store, 'cup', revealing);
      for (const fields of [{ end: typed(400) }, { start: typed(1) }, { freeze: '10' }])
        await expect(save({ ...fields, anyway: 'on' })).rejects.toThrow('have been revealed');
      await save({ title: 'Renamed', public: 'on' });
      expect(plan.settings).toMatchObject({ title: 'Renamed', isPublic: true, freezeMinutes: 60 });
    },
  );

  it('do not move a running contest for a new zone', async () => {
    const { save, plan } = await setUp(100);
    const before = clockOf(plan);
    await save({ zone: 'Asia/Tokyo' });
    expect([clockOf(plan), phaseOf(plan)]).toEqual([before, 'running']);
  });

  it('name what is wrong, and refuse a stale form and a contestant', async () => {
    const { save, typed, plan, as } = await setUp(-60);
    const stamp = settingsStamp(plan);
    await save({ stamp, end: typed(310) });
    for (const [fields, cause] of [
      [{ stamp }, 'changed the settings meanwhile'],
      [{ end: typed(0) }, 'must come after the start'],
      [{ end: 'soon' }, 'is not a time'],
      [{ freeze: '301' }, 'longer than the contest'],
      [{ penalty: '-1' }, 'the penalty'],
      [{ ranking: 'luck' }, 'icpc or points'],
      [{ entrants: 'teams' }, 'has individuals already'],
    ])
      await expect(save(fields)).rejects.toThrow(cause);
    await expect(save({}, await as('ada'))).rejects.toMatchObject(NOT_FOUND);
  });
});

describe("a contest's problems", () => {
  it('are added, ordered, given points and removed', async () => {
    const { setup, jury, names, plan } = await setUp(-60);
    await setup.add(jury, [{ project: 'cup', problem: 'spare' }]);
    await expect(setup.add(jury, [{ project: 'cup', problem: 'one' }])).rejects.toThrow('already');
    await setup.move(jury, 'spare', -1);
    await setup.move(jury, 'one', -1);
    await setup.move(jury, 'two', 1);
    expect(names()).toEqual(['one', 'spare', 'two']);
    await setup.remove(jury, 'one');
    await setup.setPoints(jury, (problem) => ({ two: '2,5' })[problem]);
    expect(sittingOf(plan).problems.map(({ points }) => points)).toEqual([100, 2.5]);
  });

  it('come from a list in its order, less those that may not be copied', async () => {
    const { school, lists, setup, jury, names } = await setUp(-60, { problems: [] });
    await school.add('pool', ['far']);
    await school.add('shut', ['near']);
    await school.rule('pool', allow('grace', 'view', 'copy-from'));
    await school.rule('shut', allow('grace', 'view'));
    await lists.create(jury.actor, 'set');
    await lists.add(jury.actor, 'set', ['far@pool', 'near@shut', 'two@cup']);
    expect(await setup.addList(jury, 'set')).toEqual(['near']);
    expect(names()).toEqual(['far', 'two']);
  });

  it('are hidden until the start, and then show a team its own frozen results', async () => {
    const { store, boards, as, submit, move, at } = await setUp(250);
    const problems = new ContestProblems(store, boards);
    await submit('ada', 'two', 245, 'AC');
    const own = async (account) =>
      (await problems.list(await as(account))).map(({ label, own }) => [label, own?.minute]);
    expect(await own('ada')).toEqual([
      ['A', undefined],
      ['B', 245],
    ]);
    expect(await own('bob')).toEqual([
      ['A', undefined],
      ['B', undefined],
    ]);
    await move({ opens: at(280) });
    expect(await own('ada')).toEqual([]);
    expect(await own('grace')).toHaveLength(2);
  });
});

describe('clarifications', () => {
  async function talk(elapsed = 60) {
    const contest = await cup(elapsed, { isPublic: true });
    const [jury, ada, bob] = await Promise.all(['grace', 'ada', 'bob'].map(contest.as));
    return { ...contest, jury, ada, bob, desk: new Clarifications(contest.plans) };
  }

  it('stay between a team and the jury, until an answer to all shows the question without its asker', async () => {
    const { desk, jury, ada, bob } = await talk();
    await desk.ask(ada, { problem: 'one', text: ' May n be 0?\r\nOr less? ' });
    const [{ id, question }] = desk.threads(jury);
    expect(question).toMatchObject({ asker: 'ada', text: 'May n be 0?\nOr less?' });
    await desk.answer(jury, id, { text: 'For you alone.' }, false);
    expect(desk.threads(bob)).toEqual([]);
    await desk.answer(jury, id, { text: 'No.' }, true);
    expect(desk.threads(ada)[0].answers).toHaveLength(2);
    expect(desk.threads(bob)).toMatchObject([
      {
        problem: 'one',
        question: { text: question.text, isOwn: false },
        answers: [{ text: 'No.' }],
      },
    ]);
    expect(JSON.stringify(desk.threads(bob))).not.toMatch(/"ada"|grace|alone/);
  });

  it('are bounded in length and rate, and said once when sent twice', async () => {
    const { desk, ada, bob } = await talk();
    await expect(desk.ask(ada, { text: ' ' })).rejects.toThrow('Type your question');
    await expect(desk.ask(ada, { text: 'x'.repeat(2001) })).rejects.toThrow('may have 2000');
    for (const text of ['1', '1', '2', '3', '4', '5']) await desk.ask(ada, { text });
    await expect(desk.ask(ada, { text: '6' })).rejects.toMatchObject({ kind: 'too-many' });
    expect(desk.threads(ada)).toHaveLength(5);
    await desk.ask(bob, { text: '1' });
  });

  it('name no problem before the start', async () => {
    const { desk, jury, ada } = await talk(-60);
    for (const problem of ['one', 'absent'])
      await expect(desk.ask(ada, { problem, text: '?' })).rejects.toThrow('shows no such problem');
    await expect(desk.announce(jury, { problem: 'one', text: '!' })).rejects.toThrow('no such');
  });

  it('are closed to visitors, and to those whose part it is not', async () => {
    const { desk, as, ada } = await talk();
    const [visitor, guest] = [await as('eve'), await as(guestOf('ada'))];
    expect(() => desk.threads(visitor)).toThrow('nothing at this address');
    await expect(desk.ask(visitor, { text: '?' })).rejects.toMatchObject(NOT_FOUND);
    await expect(desk.ask(guest, { text: '?' })).rejects.toMatchObject({ kind: 'forbidden' });
    await expect(desk.announce(ada, { text: '!' })).rejects.toMatchObject(NOT_FOUND);
    await expect(desk.answer(ada, 'any', { text: '!' }, true)).rejects.toMatchObject(NOT_FOUND);
  });
});

describe('the list of submissions', () => {
  it("gives a team its own whatever it asks for, and the jury anyone's by filter", async () => {
    const { boards, as, submit } = await cup(250);
    await submit('ada', 'one', 10, 'WA');
    await submit('ada', 'two', 245, 'AC');
    await submit('bob', 'one', 246);
    await submit('grace', 'one', 20, 'AC');
    const listed = async (account, filter) =>
      (await new SubmissionList(boards).page(await as(account), filter, 9)).rows.map(
        ({ name, label, verdict, minute }) => `${name} ${label} ${verdict} ${minute}`,
      );
    expect(await listed('ada', {})).toEqual(['ada B AC 245', 'ada A WA 10']);
    expect(await listed('bob', { team: 'ada' })).toEqual([]);
    expect(await listed('grace', { problem: 'one', verdict: 'AC' })).toEqual(['grace A AC null']);
    expect(await listed('grace', { team: ' BO', verdict: 'waiting' })).toEqual([
      'bob A undefined 246',
    ]);
  });
});
