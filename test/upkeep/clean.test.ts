import { readdir, utimes, writeFile } from 'node:fs/promises';
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { checkSite, Cleaner, upkeepChores } from '#libs/upkeep';
import { cleanSlice } from '../../libs/upkeep/src/clean/chores.js';
import { expendableFiles } from '../../libs/upkeep/src/clean/rules.js';
import { DAY_MS, daysAgo, listing, placeOf, StockedSite } from './stocked-site.js';

const ENDINGS = ['fout', 'serr', 'sin', 'sout'];
const outputsOf = (place, ...tests) =>
  tests.flatMap((test) => ENDINGS.map((ending) => `${place}/1/${test}.${ending}`));
const clean = ({ store }, options) =>
  new Cleaner(store, { keepOutputDays: 30, ...options }).cleanAll();
const quiet = () => ({ info: vi.fn(), warn: vi.fn() });

async function removedBy(site, act) {
  const before = await listing(site.data);
  await act();
  const after = await listing(site.data);
  for (const mark of ['cache', 'cache/+cleaning+']) delete after[mark];
  expect(before).toMatchObject(after);
  return Object.keys(before).filter((path) => !(path in after) && before[path] !== 'directory');
}

it("takes only passed tests' outputs, whatever the tests are named", () => {
  const name = fc.constantFrom('a', 'b', 'a.sout', 'a.score', 'secret/a', 'secret/1.2', 'sum');
  const tests = fc.array(
    fc.record({ name, verdict: fc.constantFrom('AC', 'AC', 'WA', 'TLE', 'JE') }),
  );
  const property = fc.property(tests, (tests) => {
    const owners = new Map(
      tests.flatMap(({ name }) => ENDINGS.map((ending) => [`${name}.${ending}`, name])),
    );
    const others = [
      '+judgement+',
      'sum.rout',
      'unlisted.sout',
      ...tests.map(({ name }) => `${name}.score`),
    ];
    const passed = (owner) =>
      tests.every(({ name, verdict }) => name !== owner || verdict === 'AC');
    expect(expendableFiles({ tests }, [...owners.keys(), ...others])).toEqual(
      [...owners.keys()].filter((file) => passed(owners.get(file))),
    );
  });
  fc.assert(property, { seed: 6, numRuns: 300 });
});

it('removes what is old and expendable, and nothing else', async () => {
  const site = await StockedSite.create();
  const { store } = site;
  const old = await site.judged(
    { age: 31 },
    { one: 'AC', two: 'WA', 'secret/three': 'AC', four: 'TLE' },
  );
  await site.judged({ age: 29 });
  await site.submit({ age: 99 });
  const verified = await site.judged({ kind: 'verify', age: 40 }, { one: 'AC', two: 'WA' });
  await site.submit({ kind: 'trial', age: 60 });
  const older = await site.judged({ kind: 'trial', age: 50 }, { one: 'AC' });
  const newest = await site.judged({ kind: 'trial', age: 40 }, { one: 'AC' });
  await site.upload('00-000-sum.sout', 'a file of the account\n');

  const [standing, mended] = [
    await site.judged({ age: 99 }, { one: 'JE' }),
    await site.judged({}, { one: 'JE' }),
  ];
  await site.judge({ ...mended, judgement: 2 });
  for (const job of [standing, mended])
    await store.failures.add({ job, at: daysAgo(99), cause: 'x' });
  await store.programs.set('old', Buffer.from('old'));
  const cached = Object.keys(await listing(site.data)).findLast((path) =>
    path.startsWith('cache/'),
  );
  await utimes(site.path(cached), 0, 0);
  await store.programs.set('new', Buffer.from('new'));

  let planned;
  expect(
    await removedBy(site, async () => (planned = await clean(site, { dryRun: true }))),
  ).toEqual([]);
  expect(planned).toMatchObject({
    outputs: 16,
    trials: 1,
    cacheEntries: 1,
    failures: 1,
    skipped: [],
  });
  const forGood = await clean(site, { dryRun: true, keepOutputDays: 0 });
  expect(forGood).toMatchObject({ outputs: 0, trials: 0 });

  const trial = ({ submission }) => `accounts/ada/sum@course/+trials+/${submission.id}`;
  const ofOlder = ['+submission+', 'sum.py', '1/+judgement+', '1/one.score', '1/submit-sum.rout'];
  expect(await removedBy(site, async () => expect(await clean(site)).toEqual(planned))).toEqual(
    [
      ...outputsOf(placeOf(old), 'one', 'secret/three'),
      ...outputsOf(`projects/course/sum/+verified+/${verified.submission.id}`, 'one'),
      ...outputsOf(trial(newest), 'one'),
      ...outputsOf(trial(older), 'one'),
      ...ofOlder.map((name) => `${trial(older)}/${name}`),
      `failures/${Date.parse(mended.createdAt)}-${mended.submission.id}-1`,
      cached,
    ].sort(),
  );
  expect((await checkSite(store)).faults).toEqual([]);
});

it('leaves a judgement that it cannot read, and goes on', async () => {
  const site = await StockedSite.create();
  const [damaged] = [await site.judged({ age: 99 }), await site.judged({ age: 99 })];
  await writeFile(site.path(placeOf(damaged), '1/+judgement+'), '{');
  expect(await clean(site)).toMatchObject({
    outputs: 4,
    skipped: [{ path: `${placeOf(damaged)}/1` }],
  });
});

it('packs an idle repository, which keeps its history', async () => {
  const site = await StockedSite.create();
  const objects = () => readdir(site.path('accounts/ada/sum@course/+git+/objects'));
  let uploads = 0;
  do await site.upload('sum.py', `print(${uploads++})\n`);
  while ((await objects()).length < 45);
  expect((await clean(site)).repositories).toBe(0);
  expect((await clean(site, { now: Date.now() + DAY_MS })).repositories).toBe(1);
  expect(await objects()).toEqual(['info', 'pack']);
  await site.upload('sum.py', 'again\n');
  expect(await site.history().log({ skip: 0, count: 99 })).toHaveLength(uploads + 1);
  expect(await site.history().damage()).toBeNull();
});

it('gets through a site in slices, and then rests for a day', async () => {
  const site = await StockedSite.create();
  const jobs = [
    await site.judged({ age: 99 }, { one: 'AC' }),
    await site.judged({ age: 99 }, { one: 'AC' }),
  ];
  const logger = quiet();
  const slice = () => cleanSlice(site.store, 30, logger, { sliceMs: 0, rest: 0 });
  const removed = await removedBy(site, async () => {
    for (let count = 0; count < 60; count++) await slice();
  });
  expect(removed).toEqual(jobs.flatMap((job) => outputsOf(placeOf(job), 'one')).sort());
  const paths = [];
  for await (const { path } of site.store.volume.survey()) paths.push(path);
  expect(logger.info.mock.calls.map(([{ stoppedAt }]) => stoppedAt)).toEqual([...paths, undefined]);
});

it('gives the sweeper its turn back before the work is done', async () => {
  const site = await StockedSite.create();
  await site.judged({ age: 99 });
  const logger = quiet();
  const pace = { delayMs: 0, sliceMs: 60_000, rest: 1 };
  const chores = upkeepChores(site.store, { EPM_KEEP_OUTPUT_DAYS: 30 }, logger, pace);
  await Promise.all([chores.clean(), chores.clean()]);
  expect(logger.info).not.toHaveBeenCalled();
  await vi.waitFor(
    () => expect(logger.info.mock.calls).toMatchObject([[{ outputs: 4 }, 'cleaned up']]),
    { timeout: 30_000 },
  );
});
