import { existsSync } from 'node:fs';
import { readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Store } from '#libs/store';
import { checkSite, Cleaner } from '#libs/upkeep';
import { Host, keyOf, misjudged, PROJECT } from '../support/misjudged.js';
import { alter, judgementOf } from '../support/plans.js';
import { restoredAfter } from './live-copy.js';
import { listing } from './stocked-site.js';

/** What the next listings of a directory are to show, as they may while entries are being added. */
const listings = vi.hoisted(() => new Map());
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const readdirSync = (path, ...rest) =>
    listings.get(path)?.shift() ?? fs.readdirSync(path, ...rest);
  return { ...fs, readdirSync };
});

const PLAN = 'projects/course/+plan+';
const LEDGER = 'solutions/course/+ledger+';
const CANDIDATES = 'solutions/course/+candidates+/1';

const check = async ({ data }, repair) =>
  checkSite(await Store.open(data), { repair, patienceMs: 0 });
const faultsOf = async (host) =>
  (await check(host)).faults.map(({ path, cause, remedy }) => `${path}: ${cause} ${remedy}`);

async function rejudged() {
  const course = await misjudged();
  await course.host.start();
  await course.host.judge();
  return course;
}

describe('fsck', () => {
  it('finds no fault at any stage of a rejudge, and writes nothing', async () => {
    const { host, submissions } = await rejudged();
    const before = await listing(host.data);
    expect(await check(host, true)).toMatchObject({ faults: [], repaired: [] });
    expect(await listing(host.data)).toEqual(before);
    await host.decide('apply');
    await host.store.candidates.promote(keyOf(1), submissions[0], 2);
    expect(await check(host, true)).toMatchObject({ faults: [], repaired: [] });
    await host.look();
    expect(await faultsOf(host)).toEqual([]);
  });

  it('names each damaged or missing page and record, with its remedy', async () => {
    const { host, submissions } = await rejudged();
    for (const title of 'abc') await alter(host.store, PROJECT, 'week1', { title });
    const candidate = `${CANDIDATES}/${submissions[0].id}/+judgement+`;
    for (const path of [`${PLAN}/2`, `${LEDGER}/1`]) await rm(join(host.data, path));
    for (const path of [`${PLAN}/4`, candidate, 'solutions/course/+rejudges+/1/+submissions+'])
      await writeFile(join(host.data, path), '{');
    expect(await faultsOf(host)).toEqual(
      [
        /\+plan\+\/2: It is missing, so the pages after.* from a backup/,
        /\+plan\+\/4: It is damaged.* from a backup/,
        /\+judgement\+: It is damaged.* makes it again/,
        /\+ledger\+\/1: It is missing.* remove solutions\/course\/\+ledger\+\. It is made again/,
        /\+submissions\+: It is damaged.* from a backup/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
  });

  it('enters a result that the ledger lacks, and lists a rejudge that would never end', async () => {
    const { host, submissions } = await rejudged();
    const judgement = judgementOf({ verdict: 'TLE' });
    await host.store.submissions.addJudgement(submissions[0], 2, async () => ({
      judgement,
      durable: [],
    }));
    await host.store.rejudges.unlist(keyOf(1));
    expect(await faultsOf(host)).toEqual([
      expect.stringContaining(`lack the latest result of 1 submission: ${submissions[0].id}. Run`),
      expect.stringContaining('would never end. Run'),
    ]);
    expect(await check(host, true)).toMatchObject({ faults: [], repaired: { length: 2 } });
    expect(await host.marks(submissions)).toEqual(['TLE', 'WA', 'WA']);
    expect(await host.store.rejudges.open()).toEqual([keyOf(1)]);
  });

  it('names a result that only the ledger has', async () => {
    const { host, submissions } = await rejudged();
    await host.decide('apply');
    await host.look();
    const { id } = submissions[0];
    await rm(join(host.data, 'solutions/course/sum/ada', id, '2'), { recursive: true });
    expect(await faultsOf(host)).toEqual([
      expect.stringContaining(`results that are not on disk, for 1 submission: ${id}.`),
    ]);
  });
});

describe('a backup', () => {
  it('restores a course with an open rejudge, and makes its ledger again', async () => {
    const { host, submissions } = await rejudged();
    const restored = await Host.at((await restoredAfter(host, {})).data);
    expect(existsSync(join(restored.data, LEDGER))).toBe(false);
    expect(await restored.store.plans.of(PROJECT)).toEqual(await host.store.plans.of(PROJECT));
    expect(await restored.read()).toEqual(await host.read());
    await restored.decide('apply');
    await restored.look();
    expect(await restored.marks(submissions)).toEqual(['AC', 'AC', 'AC']);
  });

  it('has no gap in a plan, where a listing had a new page and missed the one before', async () => {
    const { host } = await misjudged();
    for (const title of 'ab') await alter(host.store, PROJECT, 'week1', { title });
    const path = join(host.data, PLAN);
    for (const [earlier, pages] of [
      [0, '123'],
      [1, '123'],
      [2, '123'],
      [3, '1'],
    ]) {
      listings.set(path, [...Array(earlier).fill(['1']), ['1', '3']]);
      const { data } = await restoredAfter(host, {});
      expect((await readdir(join(data, PLAN))).join('')).toBe(pages);
    }
  });

  it.each([
    ['before', CANDIDATES],
    ['before', 'solutions/course/sum/bob'],
    ['before', 'solutions/course/+rejudges+'],
    ['before', 'projects'],
    ['during', 'solutions/course/sum/bob'],
    ['during', 'solutions/course/sum/cy'],
  ])('ends with all of a rejudge or none: judged %s it, and applied at %s', async (when, path) => {
    const { host, submissions } = await (when === 'before' ? rejudged() : misjudged());
    const { data } = await restoredAfter(host, {
      async [path]() {
        if (when === 'during') {
          // Too late for the copy, and yet in the rejudge.
          await host.submit('ada', { verdict: 'WA' });
          await host.start();
          await host.judge();
        }
        await host.decide('apply');
        await host.look();
      },
    });
    const restored = await Host.at(data);
    await restored.judge();
    const isApplied = path !== 'projects';
    expect((await restored.read()).state).toBe(isApplied ? 'applied' : 'ready');
    expect(await restored.verdicts(submissions)).toEqual(Array(3).fill(isApplied ? 'WA AC' : 'WA'));
    expect(await restored.marks(submissions)).toEqual(Array(3).fill(isApplied ? 'AC' : 'WA'));
    expect(await faultsOf(restored)).toEqual([]);
  });
});

it("cleans away a discarded rejudge's results, and none of an open one", async () => {
  const { host } = await rejudged();
  const clean = (dryRun) => new Cleaner(host.store, { keepOutputDays: 30, dryRun }).cleanAll();
  expect((await clean()).candidates).toBe(0);
  await host.decide('discard');
  await host.look();
  for (const dryRun of [true, false]) expect((await clean(dryRun)).candidates).toBe(3);
  expect(await readdir(join(host.data, CANDIDATES))).toEqual(['+ended+']);
  expect((await (await Host.at(host.data)).read()).preview.verdicts).toHaveLength(3);
});
