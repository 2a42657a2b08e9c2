import { describe, expect, it } from 'vitest';
import { Joining } from '#libs/contests';
import { randomId } from '#libs/names';
import { Store } from '#libs/store';
import { alter, beginContest, timeIn } from '../support/plans.js';
import { actorOf, guestOf } from '../support/school.js';
import { classOf } from './class.js';

const joinKey = randomId();
const NOT_FOUND = { kind: 'not-found' };

describe('a link to join by', () => {
  it('enrols a user once, in a section that exists', async () => {
    const { joining, addUser, plan } = await classOf({
      joinKey,
      people: [{ account: 'sam', section: 'A' }],
    });
    await addUser('ada', { full_name: 'Ada Lovelace' });
    const join = (section) => joining.join(actorOf('ada'), 'cs', joinKey, section);
    await expect(join('Z')).rejects.toThrow(/no such section/);
    await Promise.all([join('A'), join('A')]);
    expect(plan.solvers().slice(1)).toMatchObject([
      { id: '2', name: 'Ada Lovelace', email: 'ada@example.edu', account: 'ada', section: 'A' },
    ]);
  });

  it('stops working once renewed or switched off, and while the project is blocked', async () => {
    const { store, joining, rosters, owner, addUser, plan } = await classOf({ joinKey });
    await addUser('ada');
    const open = (key, project = 'cs') => joining.invitation(actorOf('ada'), project, key);
    await rosters.setJoining(owner, true);
    const renewed = plan.settings.joinKey;
    expect((await open(renewed)).state).toBe('open');
    await expect(joining.join(actorOf('ada'), 'cs', joinKey)).rejects.toMatchObject(NOT_FOUND);
    await expect(open(renewed, 'absent')).rejects.toMatchObject(NOT_FOUND);
    await store.projects.setBlock(['cs'], { by: 'tess', at: timeIn(0), reason: '' });
    await expect(open(renewed)).rejects.toMatchObject(NOT_FOUND);
    await store.projects.setBlock(['cs'], null);
    await rosters.setJoining(owner, false);
    for (const key of [renewed, 'null', ''])
      await expect(open(key)).rejects.toMatchObject(NOT_FOUND);
  });

  it('lets nobody back who was dropped, by account or by address, nor a guest in', async () => {
    const people = [
      { account: 'ada', isDropped: true },
      { email: 'bob@example.edu', isDropped: true },
    ];
    const { joining, addUser, plan } = await classOf({ joinKey, people });
    for (const uid of ['ada', 'bob']) {
      await addUser(uid);
      await expect(joining.join(actorOf(uid), 'cs', joinKey)).rejects.toThrow(/were dropped/);
    }
    await addUser('cy');
    await expect(joining.join(guestOf('cy'), 'cs', joinKey)).rejects.toMatchObject({
      kind: 'forbidden',
    });
    expect(plan.solvers()).toEqual([]);
  });

  it('takes teams alone into a contest for teams, until it ends', async () => {
    const { store, joining, addUser, addTeam, plan } = await classOf(
      { joinKey, entrants: 'teams' },
      beginContest,
    );
    await Promise.all([addUser('ada'), addTeam('owls', 'Night Owls'), addTeam('larks')]);
    const join = (account) => joining.join(actorOf(account, { user: 'ada' }), 'cs', joinKey);
    await expect(join('ada')).rejects.toThrow(/for teams/);
    await join('owls');
    await alter(store, 'cs', 'contest', { closes: timeIn(-1) });
    await expect(join('larks')).rejects.toThrow(/has ended/);
    expect(plan.solvers()).toMatchObject([{ name: 'Night Owls', account: 'owls', email: null }]);
  });

  it('gives each of many who join at once, through two gateways, a place of their own', async () => {
    const { store, data, joining, addUser } = await classOf({ joinKey });
    const uids = Array.from({ length: 30 }, (_, index) => `s${index}`);
    await Promise.all(uids.map((uid) => addUser(uid)));
    const gateways = [joining, new Joining(await Store.open(data))];
    await Promise.all(
      uids.flatMap((uid) => gateways.map((gateway) => gateway.join(actorOf(uid), 'cs', joinKey))),
    );
    const joined = (await store.plans.of('cs')).solvers().map(({ account }) => account);
    expect(joined.sort()).toEqual(uids.sort());
  });
});
