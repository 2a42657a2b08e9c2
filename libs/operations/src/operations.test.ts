import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { OPERATOR, Users } from '#libs/accounts';
import { NO_LOCKS, PERIOD_MS, WAIT_BOUNDS_MS } from '#libs/jobs';
import { Store } from '#libs/store';
import { directoryOf } from '../../../test/support/environment.js';
import { AuditLog, Monitor, People, QueueControl, SiteFiles } from './index.js';
import { workersNamed } from './queue-control.js';
import { trendsOf, waitsOf } from './trends.js';
import { alertsOf } from './wording.js';

const actorOf = (uid, admin = true) => ({ account: uid, user: uid, admin, readOnly: false });
const ada = actorOf('ada');

async function open() {
  const root = await directoryOf();
  const store = await Store.open(root);
  const add = (uid, more) =>
    new Users(store).add({ uid, email: `${uid}@example.edu`, admin: false, ...more });
  await add('ada', { admin: true });
  const audit = new AuditLog(store, NO_LOCKS);
  const people = new People(store, NO_LOCKS, { removeAllBrowsers: vi.fn() }, audit);
  return { root, store, add, audit, people, files: new SiteFiles(store, NO_LOCKS, audit) };
}

describe('the figures', () => {
  const period = (index, more) => ({
    start: index * PERIOD_MS,
    depth: null,
    finished: 0,
    waits: [],
    ...more,
  });
  const waits = (counts) => [...WAIT_BOUNDS_MS, Infinity].map((bound) => counts[bound] ?? 0);

  it('round a percentile up to the bound of its class', () => {
    const periods = [{ 100: 50 }, { 1000: 45, 5000: 3, Infinity: 2 }].map((counts) => ({
      waits: waits(counts),
    }));
    expect(waitsOf(periods)).toEqual({ p50: 100, p95: 1000, p99: 1_800_000 });
    expect(waitsOf([period(0)])).toBeNull();
  });

  it("give each of the clock's minutes its greatest depth and all that it finished", () => {
    const periods = Array.from({ length: 360 }, (_, index) => period(index + 3, { finished: 1 }));
    Object.assign(periods[3], { depth: 9 });
    Object.assign(periods[8], { depth: 2 });
    const { history, finishedPerMinute } = trendsOf(periods);
    expect(history).toHaveLength(60);
    expect(history[0]).toMatchObject({ start: '1970-01-01T00:01:00.000Z', depth: 9, finished: 6 });
    expect(history[59]).toMatchObject({ depth: null, finished: 3 });
    expect(finishedPerMinute).toBe(6);
  });

  it('say why nothing is judged', () => {
    const say = (queue, ...workers) =>
      alertsOf(queue, workers)
        .map(({ text }) => text)
        .join();
    expect(say(null)).toMatch(/^Redis does not answer/);
    expect(say({}, { state: 'lost' })).toMatch(/^No worker is running/);
    expect(say({}, { state: 'ailing' }, { state: 'working', drainAsked: true })).toMatch(
      /^No worker takes/,
    );
    expect(say({}, { state: 'lost' }, { state: 'working' })).toBe('');
  });

  it('are read once for viewers who come together', async () => {
    const { store } = await open();
    const reading = vi.spyOn(store.failures, 'names');
    const monitor = new Monitor(store, { connected: false });
    await Promise.all([monitor.status(ada), monitor.status(OPERATOR)]);
    expect(reading).toHaveBeenCalledOnce();
  });
});

it("takes a host's name for its live workers", () => {
  const workers = [
    { id: 'a', host: 'One', isLost: true },
    { id: 'b', host: 'One' },
    { id: 'c', host: 'One' },
    { id: 'd', host: 'two' },
  ];
  const ids = (text) => workersNamed(workers, text).map(({ id }) => id);
  expect([ids('one'), ids('a'), ids('d')]).toEqual([['b', 'c'], ['a'], ['d']]);
  expect(() => ids('three')).toThrow('No worker has the ID or host name "three"');
});

it('has no service that anyone but an administrator can find', async () => {
  const { store, audit, people, files } = await open();
  const monitor = new Monitor(store, {});
  const services = [
    [monitor, 'status'],
    [
      new QueueControl(store, {}, monitor, audit),
      'setPaused setDraining cancel cancelAllOf retry retryAll dismiss dismissAll',
    ],
    [people, 'list setAdministrator setBlocked'],
    [files, 'read saveBlocking saveMessage'],
  ];
  for (const [service, methods] of services) {
    for (const method of methods.split(' '))
      await expect(service[method](actorOf('bob', false), 'ada'), method).rejects.toMatchObject({
        kind: 'not-found',
      });
  }
});

describe('users', () => {
  it('are searched and paged, and only those shown or changed are read again', async () => {
    const { root, store, add, people } = await open();
    await Promise.all(Array.from({ length: 30 }, (_, index) => add(`s${index + 10}`)));
    await writeFile(join(root, 'admin', 'users', 's39', 's39.info'), '{');
    const last = await people.list(ada, {}, 99);
    expect(last).toMatchObject({ total: 31, page: 2, pages: 2 });
    expect(last.users.at(-1)).toEqual({ uid: 's39', fault: expect.stringContaining('is damaged') });

    await add('zoe', { full_name: 'Zoë Ångström' });
    const reads = vi.spyOn(store.users, 'find');
    expect((await people.list(ada, { search: 'ANGSTR example.edu' })).users).toMatchObject([
      { uid: 'zoe' },
    ]);
    expect(reads.mock.calls.flat()).toEqual(['zoe', 'zoe']);
    await people.setBlocked(ada, 'S12', true);
    expect((await people.list(ada, { group: 'blocked' })).users).toMatchObject([{ uid: 's12' }]);
  });

  it('keep one administrator who can sign in', async () => {
    const { add, people } = await open();
    await add('bob');
    await expect(people.setBlocked(ada, 'ada', true)).rejects.toThrow('yourself');
    await people.setAdministrator(ada, 'bob', true);
    await people.setBlocked(ada, 'bob', true);
    await expect(people.setAdministrator(ada, 'ada', false)).rejects.toThrow('the last');
    await people.setBlocked(ada, 'bob', false);
    await people.setAdministrator(ada, 'bob', false);
    // Bob's request was under way when he lost the office.
    await expect(people.setAdministrator(actorOf('bob'), 'ada', false)).rejects.toThrow('the last');
    await expect(people.setBlocked(actorOf('bob'), 'ada', true)).rejects.toThrow('the last');
  });
});

it('saves blocking rules only if they can be read, let their editor in, and replace what the editor saw', async () => {
  const { root, files } = await open();
  const path = join(root, 'admin', '+blocking+');
  await writeFile(path, Buffer.from('\ufeff- old\r\n', 'utf16le'));
  const { text, version } = await files.read(ada, '+blocking+');
  expect(text).toBe('- old\n');
  const save = (text) => files.saveBlocking(ada, { text, version });
  await expect(save('+ .*\r\n- (')).rejects.toThrow('line 2');
  await expect(save('+ .*@other\\.edu\n- .*')).rejects.toThrow('refuse ada@example.edu');
  await save('+ .*@example\\.edu\r\n- .*');
  await expect(save('')).rejects.toThrow('changed since');
  expect(await readFile(path, 'utf8')).toBe('+ .*@example\\.edu\n- .*\n');
});
