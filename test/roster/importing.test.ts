import { describe, expect, it } from 'vitest';
import { takeSeat } from '#libs/projects';
import { beginContest, change } from '../support/plans.js';
import { classOf } from './class.js';

const list = (...rows) => ['name,email,section', ...rows].join('\n');
const [ADA, BOB, CY] = ['Ada,ada@example.edu,A', 'Bob,bob@example.edu,A', 'Cy,cy@example.edu,B'];
const names = (places) => places.map(({ name }) => name);
const CANVAS =
  'Student,ID,SIS User ID,SIS Login ID,Section,Quiz (1)\n"L, Ada",7,0041,ada@example.edu,A,9';

describe('importing a roster', () => {
  it('ties those who have an account, and lets the others in once they have one', async () => {
    const { addUser, load, place, enter } = await classOf();
    await addUser('ada');
    expect(await load(list(ADA, BOB))).toEqual({ added: 2, changed: 0, dropped: 0 });
    expect([place(1).account, place(2).account]).toEqual(['ada', null]);
    await expect(enter('bob')).rejects.toMatchObject({ kind: 'not-found' });
    await addUser('bob');
    expect(await enter('bob')).toMatchObject({ role: 'solver', participant: { id: '2' } });
  });

  it('changes nothing by a preview, and drops only whom the owner chooses', async () => {
    const { load, preview, plan } = await classOf();
    await load(list(ADA, BOB, CY));
    const { revision } = plan;
    const shown = await preview(list('Ada L,ada@example.edu,A', 'Di,di@example.edu,A'));
    expect(names(shown.added)).toEqual(['Di']);
    expect(shown.changed).toMatchObject([{ before: { name: 'Ada' }, after: { name: 'Ada L' } }]);
    expect([shown.missing.sections, shown.missing.all].map(names)).toEqual([
      ['Bob'],
      ['Bob', 'Cy'],
    ]);
    expect(plan.revision).toBe(revision);
    await shown.apply('sections');
    expect(names(plan.solvers())).toEqual(['Ada L', 'Cy', 'Di']);
  });

  it('gives someone who comes back the same place, with its extension', async () => {
    const { store, load, plan, place } = await classOf();
    await load(list(ADA, BOB));
    const extension = { days: 2, until: null, submits: 0 };
    await change(store, 'cs', { type: 'extension', participant: '2', sitting: 'one', extension });
    await load(list(ADA), 'all');
    expect(place(2).isDropped).toBe(true);
    expect(await load(list(BOB))).toEqual({ added: 0, changed: 1, dropped: 0 });
    expect(plan.extension(plan.withEmail('bob@example.edu').id, 'one')).toMatchObject(extension);
  });

  it('neither drops nor demotes an assistant', async () => {
    const { rosters, owner, load, place } = await classOf();
    await rosters.add(owner, { people: 'ada@example.edu bob@example.edu', role: 'assistant' });
    await load(list(ADA), 'all');
    for (const id of [1, 2])
      expect(place(id)).toMatchObject({ role: 'assistant', isDropped: false });
  });

  it('drops nobody while a row is faulty, since it may be theirs', async () => {
    const { load } = await classOf();
    await load(list(ADA, BOB));
    expect(await load(list(ADA, 'Bob,bob@,A', CY), 'all')).toEqual({
      added: 1,
      changed: 0,
      dropped: 0,
    });
  });

  it('refuses a preview that no longer fits, and applies one of two at once', async () => {
    const { load, preview, plan, rosters, owner } = await classOf();
    await load(list(ADA));
    const shown = await preview(list(BOB));
    await rosters.add(owner, { people: 'late@example.edu' });
    await expect(shown.apply('all')).rejects.toThrow(/has changed since/);
    expect(plan.solvers()).toHaveLength(2);
    const outcomes = await Promise.allSettled([shown.apply(), shown.apply()]);
    expect(outcomes.map(({ status }) => status).sort()).toEqual(['fulfilled', 'rejected']);
    expect(plan.solvers()).toHaveLength(3);
  });

  it('still applies after a student has signed in and submitted', async () => {
    const { store, load, preview, addUser, place } = await classOf();
    await load(list(ADA));
    const shown = await preview(list('Ada,ada@example.edu,B'));
    await addUser('ada');
    await takeSeat(store, 'cs', 'ada');
    await shown.apply();
    expect(place(1)).toMatchObject({ account: 'ada', section: 'B' });
  });

  it('gives one account one place, whichever of its addresses is listed', async () => {
    const { addUser, addAddress, preview, load, plan } = await classOf();
    await addUser('ada');
    await addAddress('ada', 'other@example.edu');
    const shown = await preview(list(ADA, 'Ada,other@example.edu,A'));
    expect(shown.faults).toEqual([{ row: 3, text: expect.stringContaining('row 2') }]);
    await shown.apply();
    await load(list('Ada,other@example.edu,A'), 'all');
    expect(plan.solvers()).toMatchObject([{ id: '1', email: 'other@example.edu', account: 'ada' }]);
  });

  it('follows a changed address by ID and name, but not by ID alone', async () => {
    const { load, place } = await classOf();
    await load(CANVAS);
    expect(await load(CANVAS.replace('ada@', 'new@'))).toMatchObject({ added: 0, changed: 1 });
    expect(await load(CANVAS.replace('L, Ada', 'M, Bob'))).toMatchObject({ added: 1, changed: 0 });
    expect(place(1).email).toBe('new@example.edu');
  });

  it("keeps a gradebook's columns through plainer lists before and after it", async () => {
    const { load, place } = await classOf();
    await load(list(ADA));
    await load(CANVAS);
    const { columns } = place(1);
    expect(columns.map(([header]) => header).join()).toBe(
      'Student,ID,SIS User ID,SIS Login ID,Section',
    );
    await load(list(ADA, BOB));
    await load('ada@example.edu');
    expect(place(1)).toMatchObject({ name: 'Ada', section: 'A', columns });
    await load('Email,Student number\nada@example.edu,005');
    expect(place(1).columns).toEqual([...columns, ['Student number', '005']]);
  });

  it('never names a contestant by an address', async () => {
    const { addUser, load, plan } = await classOf({}, beginContest);
    await addUser('ada', { full_name: 'Ada Lovelace' });
    await addUser('bob', { full_name: 'bob@example.edu' });
    await load(list(',ada@example.edu,', ',bob@example.edu,', 'cy@example.edu,cy@example.edu,'));
    expect(names(plan.solvers())).toEqual(['Ada Lovelace', 'bob', 'Contestant 3']);
  });
});
