import { mkdir, readdir, readFile, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { randomId } from '#libs/names';
import { readEpmProblem } from '#libs/projects';
import { directoryOf } from '../../../test/support/environment.js';
import { sumProblem } from '../../../test/support/problems.js';
import { Store } from './store.js';

const RACERS = [0, 1, 2, 3, 4];
const problem = { project: 'course', problem: 'sum' };

it('makes one site of several processes that open an empty directory', async () => {
  const root = join(await directoryOf(), 'new', 'data');
  const stores = await Promise.all(RACERS.map(() => Store.open(root)));
  expect(new Set(stores.map(({ siteId }) => siteId)).size).toBe(1);
});

it('gives racing versions numbers of their own', async () => {
  const store = await Store.open(await directoryOf());
  const versions = await Promise.all(
    RACERS.map(async (n) => readEpmProblem(await sumProblem({ '00-000-sum.in': `${n}\n` }))),
  );
  const added = await Promise.all(versions.map((version) => store.problems.add(problem, version)));
  for (const [n, { number }] of added.entries()) {
    expect(
      String(await (await store.problems.version(problem, number)).read('00-000-sum.in')),
    ).toBe(`${n}\n`);
  }
  expect((await store.problems.latest(problem)).number).toBe(RACERS.length);
});

it('records one of racing judgements whole, and counts the highest number', async () => {
  const root = await directoryOf();
  const { submissions } = await Store.open(root);
  const key = { ...problem, account: 'ada', id: randomId() };
  const add = (number, worker) =>
    submissions.addJudgement(key, number, async (draft) => {
      await draft.write('secret/1.sout', worker);
      const result = {
        verdict: 'AC',
        score: '',
        firstFailed: null,
        message: '',
        sandbox: 'none',
        tests: [],
      };
      return {
        judgement: { version: 1, judgedAt: '2030-01-01T00:00:00+00:00', worker, result },
        durable: [],
      };
    });

  const winners = (await Promise.all(RACERS.map((n) => add(9, `worker ${n}`)))).filter(Boolean);
  expect([await submissions.judgement(key)]).toMatchObject(winners);
  const output = join(root, 'solutions', 'course', 'sum', 'ada', key.id, '9', 'secret', '1.sout');
  expect(await readFile(output, 'utf8')).toBe(winners[0].worker);
  expect(await readdir(join(root, '+staging+'))).toEqual([]);
  await add(10, 'later');
  expect((await submissions.judgement(key)).worker).toBe('later');
});

it('removes drafts that were abandoned a day ago, and no others', async () => {
  const root = await directoryOf();
  const store = await Store.open(root);
  for (const name of ['old/inner', 'fresh'])
    await mkdir(join(root, '+staging+', name), { recursive: true });
  await utimes(join(root, '+staging+', 'old'), 0, 0);
  await store.removeAbandonedDrafts();
  expect(await readdir(join(root, '+staging+'))).toEqual(['fresh']);
});
