import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { describeIn } from '../support/environment.js';
import { eventually } from '../support/epm.js';
import { cSum, PYTHON_SUM, sumProblem } from '../support/problems.js';
import { MID_RUN, openSite, SLOW } from './open-site.js';

async function expectOneResult(site, token, id) {
  expect(await site.result(token, id)).toMatchObject({ verdict: 'AC' });
  expect((await readdir(site.pathOf('ada', id))).filter((name) => /^\d/.test(name))).toEqual(['1']);
  await eventually(async () => expect(await site.store.jobs.names()).toEqual([]));
}

await describeIn('bubblewrap', 'recovery', () => {
  it('judges what a wiped Redis forgot, on the version that was submitted to', async (context) => {
    const { site, token, queue } = await openSite(context);
    const id = await site.submit(token, 'sum.py', PYTHON_SUM);
    expect(await site.view(token, id)).toMatchObject({ state: 'queued' });
    await queue.redis.flushall();
    await site.addProblem(await sumProblem({ '00-000-sum.ftest': 'changed\n' }));
    await site.startWorker();
    await expectOneResult(site, token, id);
    expect(await site.judge(token, 'sum.py', PYTHON_SUM)).toMatchObject({ verdict: 'WA' });
  });

  it('accepts a submission with no Redis, and keeps it when the gateway is killed', async (context) => {
    const { site, token } = await openSite(context);
    const cutOff = await site.startGateway({ EPM_REDIS_URL: `unix://${site.data}/no-such-socket` });
    expect(await (await site.get('/readyz', null, cutOff.url)).json()).toEqual({
      status: 'ok',
      queue: 'down',
    });
    const id = await site.submit(token, 'sum.py', PYTHON_SUM, { url: cutOff.url });
    await cutOff.stop('SIGKILL');
    await writeFile(join(site.data, 'jobs', '0-damaged'), '{');
    await site.startWorker();
    expect(await site.result(token, id)).toMatchObject({ verdict: 'AC' });
  });

  it('compiles again when the cache is torn or deleted', async (context) => {
    const { site, token } = await openSite(context);
    await site.startWorker();
    const judge = async () => (await site.judge(token, 'sum.c', cSum())).verdict;
    const cache = join(site.data, 'cache');
    expect(await judge()).toBe('AC');
    const entries = await readdir(cache, { recursive: true, withFileTypes: true });
    const [entry, ...others] = entries.filter((found) => found.isFile());
    expect(others).toEqual([]);
    const path = join(entry.parentPath, entry.name);
    await writeFile(path, (await readFile(path)).subarray(0, 500));
    expect(await judge()).toBe('AC');
    await rm(cache, { recursive: true });
    expect(await judge()).toBe('AC');
  });

  it('retries a job that throws, and ends one that always does as a Judge Error', async (context) => {
    const { site, token } = await openSite(context);
    const worker = await site.startFreshWorker();
    const input = join(site.data, 'projects', 'course', 'sum', '+versions+', '1', '01-001-sum.in');
    const content = await readFile(input);
    await rm(input);
    const id = await site.submit(token, 'sum.py', PYTHON_SUM);
    await worker.logged('job failed and will be tried again');
    await writeFile(input, content);
    await expectOneResult(site, token, id);

    // That worker now has the test in its memory.
    await worker.stop();
    await site.startFreshWorker();
    await rm(input);
    await mkdir(input);
    const result = await site.judge(token, 'sum.py', PYTHON_SUM);
    expect(result).toMatchObject({
      verdict: 'JE',
      message: expect.stringContaining('failed 5 times'),
    });
  });

  it('finishes its running job when asked to stop', async (context) => {
    const { site, token } = await openSite(context);
    const worker = await site.startWorker();
    const id = await site.submit(token, 'sum.c', SLOW);
    await site.until(token, id, MID_RUN);
    expect((await worker.stop()).status).toBe(0);
    expect(await site.view(token, id)).toMatchObject({ verdict: 'AC' });
  });
});
