import { describe, expect, it } from 'vitest';
import { Board, columnsOf, labelOf, Resolver, rowsOn, shownRow, spotlightOf } from '#libs/contests';
import { phaseOf } from '#libs/projects';
import { cup, rejudgeAs } from '../support/contest.js';
import { change, MINUTE } from '../support/plans.js';

const A_MILLISECOND = 1 / MINUTE;

const statesOf = (board) =>
  Object.fromEntries(
    rowsOn(board, 1).map((row) => [
      row.team.name,
      shownRow(board, row, columnsOf(board)).cells.map((cell) => cell?.state),
    ]),
  );

describe('a board', () => {
  it('labels problems past Z', () => {
    expect([0, 25, 26, 27, 52].map(labelOf)).toEqual(['A', 'Z', 'AA', 'AB', 'BA']);
  });

  it('freezes what arrives from the first millisecond of the freeze, for the public alone', async () => {
    const { submit, table } = await cup(250);
    await submit('ada', 'one', 240 - A_MILLISECOND, 'AC');
    await submit('bob', 'one', 240, 'AC');
    expect(await table('public')).toEqual(['1 ada 1 239', '2 bob 0 0', '2 cy 0 0']);
    expect(await table('jury')).toEqual(['1 ada 1 239', '2 bob 1 240', '3 cy 0 0']);
  });

  it("counts nothing from outside the contest's time, nor the jury's, a stranger's or an unset problem's", async () => {
    const { submit, table, board } = await cup(310, { freezeMinutes: 0 });
    await submit('ada', 'one', -A_MILLISECOND, 'AC');
    await submit('ada', 'two', 300, 'AC');
    await submit('ada', 'spare', 5, 'AC');
    await submit('grace', 'one', 1, 'AC');
    await submit('eve', 'one', 2, 'AC');
    await submit('bob', 'one', 300 - A_MILLISECOND, 'AC');
    await submit('cy', 'two', 0, 'AC');
    expect(await table('jury')).toEqual(['1 cy 1 0', '2 bob 1 299', '3 ada 0 0']);
    expect(statesOf(await board('public')).bob).toEqual(['first', undefined]);
  });

  it('takes in a reveal and a new tie without being made again, and ends as a new one would', async () => {
    const { store, submit, board, table } = await cup(310);
    const [ada] = (await store.plans.of('cup')).solvers();
    const dee = { ...ada, id: '9', name: 'dee', email: 'dee@example.edu', account: null };
    await change(store, 'cup', { type: 'participant', participant: dee });
    await submit('ada', 'one', 250, 'AC');
    await submit('dee', 'two', 10, 'AC');
    const kept = await board('public');
    await change(
      store,
      'cup',
      { type: 'reveal', participant: ada.id, problem: 'one' },
      { type: 'participant', participant: { ...dee, account: 'dee' } },
    );
    expect(await board('public')).toBe(kept);
    expect((await table('public')).slice(0, 2)).toEqual(['1 dee 1 10', '2 ada 1 250']);
    expect(statesOf(kept)).toEqual(statesOf(new Board(kept.plan, kept.ledger, 'public')));
    await change(store, 'cup', { type: 'participant', participant: { ...ada, isDropped: true } });
    expect(await board('public')).not.toBe(kept);
  });

  it('shows every frozen submission alike, and counts no change when one is judged or rejudged', async () => {
    const { store, submit, board } = await cup(260);
    await submit('ada', 'one', 241, 'AC');
    await submit('bob', 'one', 241, 'CE');
    const waiting = await submit('cy', 'one', 241);
    for (const account of ['ada', 'bob', 'cy']) await submit(account, 'one', 250, 'WA');
    const before = await board('public');
    const { changes } = before;
    const cells = rowsOn(before, 1).map((row) => shownRow(before, row, columnsOf(before)).cells[0]);
    expect(cells).toEqual(Array(3).fill(cells[0]));
    expect(cells[0]).toMatchObject({ state: 'frozen', judged: 0, pending: 2 });
    for (const verdict of ['JE', 'AC']) await rejudgeAs(store, waiting, verdict);
    expect((await board('public')).changes).toBe(changes);
  });

  it('marks a first solve only once no earlier submission waits', async () => {
    const { store, submit, board } = await cup(60);
    const earlier = await submit('ada', 'one', 10);
    await submit('bob', 'one', 11, 'AC');
    expect(statesOf(await board('public'))).toMatchObject({
      ada: ['pending', undefined],
      bob: ['solved', undefined],
    });
    await rejudgeAs(store, earlier, 'WA');
    expect(statesOf(await board('public'))).toMatchObject({
      ada: ['rejected', undefined],
      bob: ['first', undefined],
    });
  });

  it('scales partial points, and freezes a try that may better a solved problem', async () => {
    const { submit, board } = await cup(250, { ranking: 'points' });
    await submit('ada', 'one', 10, 'WA', { points: 3, maxPoints: 10 });
    await submit('bob', 'one', 20, 'AC', { points: 5, maxPoints: 10 });
    await submit('bob', 'one', 245, 'AC', { points: 10, maxPoints: 10 });
    const shown = await board('public');
    expect(rowsOn(shown, 1).map(({ points }) => points)).toEqual([50, 30, 0]);
    expect(statesOf(shown)).toMatchObject({
      ada: ['partial', undefined],
      bob: ['frozen', undefined],
    });
  });

  it('has no columns for the public before the start', async () => {
    const { board } = await cup(-10);
    expect(columnsOf(await board('public'))).toEqual([]);
    expect(columnsOf(await board('jury'))).toHaveLength(2);
  });
});

describe('the reveal', () => {
  async function ended(elapsed = 310) {
    const contest = await cup(elapsed);
    const resolver = new Resolver(contest.plans, contest.boards);
    return { ...contest, resolver, jury: await contest.as('grace') };
  }

  it('goes from the bottom up, comes back to a team that has risen, and ends final', async () => {
    const { submit, table, board, plan, resolver, jury } = await ended();
    await submit('ada', 'one', 10, 'AC');
    await submit('ada', 'one', 250, 'WA');
    await submit('bob', 'one', 245, 'WA');
    await submit('cy', 'one', 250, 'AC');
    await submit('cy', 'two', 260, 'AC');
    const steps = [];
    while (phaseOf(plan) === 'ended') {
      await resolver.revealNext(jury);
      const { row, set } = spotlightOf(await board('public'));
      steps.push(`${row.team.name} ${set.label} ${row.rank}`);
    }
    expect(steps).toEqual(['cy A 2', 'bob A 3', 'cy B 1']);
    expect(await table('public')).toEqual(await table('jury'));
    await expect(resolver.revealNext(jury)).rejects.toThrow('final already');
  });

  it('takes two steps for two presses at once', async () => {
    const { submit, resolver, jury } = await ended();
    for (const account of ['ada', 'bob', 'cy']) await submit(account, 'one', 250, 'WA');
    await Promise.all([resolver.revealNext(jury), resolver.revealNext(jury)]);
    expect((await resolver.resolution(jury)).hidden.map(({ team }) => team.name)).toEqual(['ada']);
  });

  it('waits for missing verdicts and Judge Errors, unless told to go on', async () => {
    const { store, submit, plan, resolver, jury } = await ended();
    const waiting = await submit('ada', 'one', 250);
    await submit('grace', 'one', 250);
    await expect(resolver.revealNext(jury)).rejects.toThrow('1 submission is still being judged');
    await rejudgeAs(store, waiting, 'JE');
    await expect(resolver.revealAll(jury)).rejects.toThrow('1 submission ended as a Judge Error');
    await resolver.revealAll(jury, true);
    expect(phaseOf(plan)).toBe('final');
  });

  it('is for the jury, after the end', async () => {
    const { as, resolver, jury } = await ended(290);
    await expect(resolver.revealAll(jury)).rejects.toThrow('after the end');
    for (const act of ['resolution', 'revealNext', 'revealAll'])
      await expect(resolver[act](await as('ada'))).rejects.toMatchObject({ kind: 'not-found' });
  });

  it('passes over a team that has been dropped', async () => {
    const { store, submit, plan, resolver, jury } = await ended();
    await submit('cy', 'one', 250, 'AC');
    const participant = { ...plan.withAccount('cy'), isDropped: true };
    await change(store, 'cup', { type: 'participant', participant });
    await resolver.revealNext(jury);
    expect([phaseOf(plan), plan.lastReveal]).toEqual(['final', null]);
  });
});
