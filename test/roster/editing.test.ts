import { describe, expect, it } from 'vitest';
import { takeSeat } from '#libs/projects';
import { beginContest } from '../support/plans.js';
import { classOf } from './class.js';

const NOT_FOUND = { kind: 'not-found' };

describe('a roster', () => {
  it('takes addresses and account names, each once, and reveals no address', async () => {
    const { rosters, owner, addUser, plan } = await classOf();
    await addUser('ada', { full_name: 'Ada Lovelace' });
    const people = 'ADA, ada@example.edu\nBirch, Bob <Bob@example.edu>';
    expect(await rosters.add(owner, { people, section: ' A ' })).toEqual({ added: 2, already: 1 });
    expect(plan.solvers()).toMatchObject([
      { name: 'Ada Lovelace', account: 'ada', email: null, section: 'A' },
      { name: 'Bob Birch', account: null, email: 'bob@example.edu' },
    ]);
  });

  it('adds nobody where one of several is wrong', async () => {
    const { rosters, owner, addTeam, plan } = await classOf();
    await addTeam('owls');
    await expect(
      rosters.add(owner, { people: 'ada@example.edu nobody owls bob@' }),
    ).rejects.toThrow(
      /No user has the name "nobody".*"owls" is a team.*"bob@" is not an email address/,
    );
    expect(plan.participants.size).toBe(0);
  });

  it('takes only teams, and no assistants or lists, in a contest for teams', async () => {
    const { rosters, owner, addTeam, addUser, plan, load } = await classOf(
      { entrants: 'teams' },
      beginContest,
    );
    await Promise.all([addTeam('owls', 'Night Owls'), addTeam('larks'), addUser('ada')]);
    await rosters.add(owner, { people: 'Owls larks' });
    expect(plan.solvers()).toMatchObject([
      { name: 'Night Owls', account: 'owls' },
      { name: 'larks' },
    ]);
    await expect(rosters.add(owner, { people: 'ada' })).rejects.toThrow(/is a user/);
    await expect(rosters.add(owner, { people: 'owls', role: 'assistant' })).rejects.toThrow(
      /course/,
    );
    await expect(load('ada@example.edu')).rejects.toMatchObject(NOT_FOUND);
  });

  it("refuses an edit that would take another's address or account", async () => {
    const { rosters, owner, addUser } = await classOf();
    await addUser('ada');
    await rosters.add(owner, { people: 'ada bob@example.edu cy@example.edu' });
    const edit = (email) => rosters.edit(owner, '2', { name: 'Bob', email });
    await expect(edit('CY@example.edu')).rejects.toThrow(/is the address of/);
    await expect(edit('ada@example.edu')).rejects.toThrow(/listed already, as ada/);
    await expect(edit('')).rejects.toThrow(/Give an email address/);
    expect(await edit('rob@example.edu')).toMatchObject({ id: '2', email: 'rob@example.edu' });
  });

  it('hands a place to the owner of its address only once it is untied', async () => {
    const { rosters, owner, addUser, enter } = await classOf();
    await Promise.all([addUser('ada'), addUser('bob')]);
    await rosters.add(owner, { people: 'ada@example.edu' });
    await rosters.edit(owner, '1', { name: 'Bob', email: 'bob@example.edu' });
    await expect(enter('bob')).rejects.toMatchObject(NOT_FOUND);
    await rosters.untie(owner, '1');
    expect((await enter('bob')).participant.id).toBe('1');
    await expect(enter('ada')).rejects.toMatchObject(NOT_FOUND);
  });

  it('shuts out whoever is dropped, and gives an account one place even so', async () => {
    const { store, rosters, owner, addUser, addAddress, enter, place } = await classOf();
    await addUser('ada');
    await rosters.add(owner, { people: 'ada other@example.edu' });
    await rosters.setDropped(owner, '1', true);
    await expect(enter('ada')).rejects.toMatchObject(NOT_FOUND);
    await addAddress('ada', 'other@example.edu');
    await expect(rosters.setDropped(owner, '1', false)).rejects.toThrow(/listed already/);
    await takeSeat(store, 'cs', 'ada');
    expect([place(1).account, place(2).account]).toEqual([null, 'ada']);
  });

  it('is read by assistants, changed by owners alone, and hidden from students', async () => {
    const people = ['sam', { account: 'tara', role: 'assistant' }];
    const { rosters, imports, enter } = await classOf({ people });
    const [student, assistant] = [await enter('sam'), await enter('tara')];
    expect((await rosters.list(assistant, {})).counts).toEqual({
      solvers: 1,
      assistants: 1,
      dropped: 0,
    });
    const refused = [
      () => rosters.list(student, {}),
      () => rosters.person(student, '1'),
      () => rosters.add(assistant, { people: 'ada@example.edu' }),
      () => rosters.edit(assistant, '1', { name: 'Sam' }),
      () => rosters.setDropped(assistant, '1', true),
      () => rosters.untie(assistant, '1'),
      () => rosters.setJoining(assistant, true),
      () => imports.preview(assistant, { students: [] }),
    ];
    for (const attempt of refused) await expect(attempt()).rejects.toMatchObject(NOT_FOUND);
  });

  it('is searched without regard to accents, filtered and paged', async () => {
    const people = Array.from({ length: 120 }, (_, index) => ({
      name: `Zoë ${index}`,
      email: `s${index}@example.edu`,
      section: index % 2 ? 'A' : 'B',
    }));
    const { rosters, owner, addUser } = await classOf({ people });
    await addUser('s119');
    const list = (query) => rosters.list(owner, query);
    expect((await list({ search: 'ZOE 119' })).people).toMatchObject([{ account: 's119' }]);
    expect(await list({ section: 'A', shown: 'waiting' })).toMatchObject({ matches: 59, pages: 2 });
    const last = await list({ page: '99' });
    expect([last.page, last.people[0].participant.name]).toEqual([3, 'Zoë 100']);
  });
});
