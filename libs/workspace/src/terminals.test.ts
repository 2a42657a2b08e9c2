import { pino } from 'pino';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { Users } from '#libs/accounts';
import { JobQueue, PrivateRedis, TerminalLink, TerminalQueue } from '#libs/jobs';
import { readSettings } from '#libs/runtime';
import { Store } from '#libs/store';
import { directoryOf } from '../../../test/support/environment.js';
import { Terminals } from './terminals.js';

let store, redis, queue, link, terminals;

beforeAll(async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  store = await Store.open(await directoryOf());
  redis = await PrivateRedis.start();
  queue = await JobQueue.connect(redis.url, store.siteId, pino({ level: 'silent' }));
  link = new TerminalLink(redis.url, queue);
  terminals = new Terminals(store, queue, new TerminalQueue(queue), link, readSettings({}));
  for (const uid of ['ada', 'bob'])
    await new Users(store).add({ uid, email: `${uid}@example.edu`, admin: false });
  const profile = { full_name: '', organization: '', location: '' };
  const members = ['ada', 'bob'].map((uid) => ({ uid, email: null }));
  await store.teams.add({ uid: 'pair', sponsor: 'bob', manager: 'bob', members, ...profile });
  await store.teams.setReadWriteMember('pair', 'bob');
});
afterAll(async () => {
  vi.useRealTimers();
  link.close();
  await queue.close();
  await redis.stop();
});

const block = async (uid) =>
  store.users.update({ ...(await store.users.find(uid)), blocked: true });

it.each([
  ['is blocked', 'ada', 'ada', () => block('ada')],
  ["loses the team's keyboard", 'bob', 'pair', () => store.teams.setReadWriteMember('pair', 'ada')],
])('ends the terminal of a user who %s', async (_, user, account, change) => {
  const workspace = {
    actor: { user, account, readOnly: false },
    key: { account, problem: 'sum', project: null },
    parent: null,
    files: { get: (name) => ({ name }) },
  };
  const reservation = await terminals.claim(await terminals.reserve(workspace, 'sum.py', ''));
  const screen = { show: vi.fn(), end: vi.fn() };
  await terminals.connect(reservation, screen);
  const renew = vi.spyOn(link, 'renew').mockClear();
  vi.advanceTimersByTime(5000);
  await expect.poll(() => renew).toHaveBeenCalled();
  expect(screen.end).not.toHaveBeenCalled();

  await change();
  vi.advanceTimersByTime(5000);
  await expect.poll(() => screen.end).toHaveBeenCalledWith(`You may no longer work as ${account}.`);
  // A worker stops the program of a terminal that is no longer held.
  await expect.poll(() => link.isHeld(account, reservation.id)).toBe(false);
});
