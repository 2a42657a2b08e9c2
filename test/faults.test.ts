import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { expect, it, onTestFinished } from 'vitest';
import { containersOf } from './support/containers.js';
import { describeIn, describeInBoth } from './support/environment.js';
import { eventually } from './support/epm.js';
import { descendantsOf, isAlive } from './support/processes.js';
import { cSum, PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';

const SLOW = cSum({ first: 'sleep(1);' });
const MID_RUN = { state: 'running', progress: { stage: 'testing', done: 1, total: 3 } };

async function openSite(sandbox) {
  const site = await Site.create({ EPM_SANDBOX: sandbox });
  onTestFinished(() => site.close());
  const token = await site.addUser('ada');
  await site.addProblem(await sumProblem());
  return { site, token, gateway: await site.startGateway() };
}

async function onRedis(site, command) {
  const redis = new Redis({
    path: site.redis.url.slice('unix://'.length),
    retryStrategy: () => null,
  });
  redis.on('error', () => undefined);
  await command(redis).finally(() => redis.disconnect());
}

const recordedBy = (worker) =>
  worker.logs().filter(({ msg }) => msg === 'judgement recorded').length;

async function expectOneResult(site, token, id) {
  expect(await site.result(token, id)).toMatchObject({ verdict: 'AC' });
  expect((await readdir(site.pathOf('ada', id))).filter((name) => /^\d/.test(name))).toEqual(['1']);
  await eventually(async () => expect(await site.store.jobs.names()).toEqual([]));
}

await describeInBoth('a worker killed in mid-job', (sandbox) => {
  it('leaves no sandbox behind, and another records the one result', async () => {
    const { site, token } = await openSite(sandbox);
    const victim = await site.startWorker();
    const id = await site.submit(token, 'sum.c', SLOW);
    await site.until(token, id, MID_RUN);
    const { pid } = victim.child;
    const processes = descendantsOf(pid);
    const remains = async () =>
      sandbox === 'docker' ? containersOf(pid) : processes.filter(isAlive);
    expect(await remains()).not.toEqual([]);

    await victim.stop('SIGKILL');
    await eventually(async () => expect(await remains()).toEqual([]));
    const heir = await site.startWorker();
    await expectOneResult(site, token, id);
    await heir.logged('judgement recorded');
    expect([recordedBy(victim), recordedBy(heir)]).toEqual([0, 1]);
  });
});

await describeIn('bubblewrap', 'faults', (sandbox) => {
  it('lets a worker that froze past its lock overwrite nothing', async () => {
    const { site, token } = await openSite(sandbox);
    const frozen = await site.startWorker();
    const id = await site.submit(token, 'sum.c', SLOW);
    await site.until(token, id, MID_RUN);
    frozen.child.kill('SIGSTOP');
    const heir = await site.startWorker();
    await expectOneResult(site, token, id);
    const record = () => readFile(site.pathOf('ada', id, '1', '+judgement+'), 'utf8');
    const before = await record();

    await heir.stop();
    frozen.child.kill('SIGCONT');
    // Its one slot is free again only once it has let go of the first job.
    await expectOneResult(site, token, await site.submit(token, 'sum.py', PYTHON_SUM));
    expect(await record()).toBe(before);
    expect(await readdir(join(site.data, '+staging+'))).toEqual([]);
  });

  it('judges what a wiped Redis forgot, on the version that was submitted to', async () => {
    const { site, token } = await openSite(sandbox);
    const id = await site.submit(token, 'sum.py', PYTHON_SUM);
    expect(await site.view(token, id)).toMatchObject({ state: 'queued' });
    await onRedis(site, (redis) => redis.flushall());
    await site.addProblem(await sumProblem({ '00-000-sum.ftest': 'changed\n' }));
    await site.startWorker();
    await expectOneResult(site, token, id);
    expect(await site.judge(token, 'sum.py', PYTHON_SUM)).toMatchObject({ verdict: 'WA' });
  });

  it('goes on when Redis dies in mid-job and comes back empty', async () => {
    const { site, token } = await openSite(sandbox);
    await site.startWorker();
    const ids = [await site.submit(token, 'sum.c', SLOW)];
    await site.until(token, ids[0], MID_RUN);
    ids.push(await site.submit(token, 'sum.py', PYTHON_SUM));
    await onRedis(site, (redis) => redis.shutdown('NOSAVE').catch(() => undefined));
    ids.push(await site.submit(token, 'sum.py', PYTHON_SUM));
    for (const id of ids) await site.result(token, id);
    for (const id of ids) await expectOneResult(site, token, id);
  });

  it('accepts a submission with no Redis, and keeps it when the gateway is killed', async () => {
    const { site, token } = await openSite(sandbox);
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

  it('compiles again when the cache is torn or deleted', async () => {
    const { site, token } = await openSite(sandbox);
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

  it('retries a job that throws, and ends one that always does as a Judge Error', async () => {
    const { site, token } = await openSite(sandbox);
    const worker = await site.startWorker();
    const input = join(site.data, 'projects', 'course', 'sum', '+versions+', '1', '01-001-sum.in');
    const content = await readFile(input);
    await rm(input);
    const id = await site.submit(token, 'sum.py', PYTHON_SUM);
    await worker.logged('job failed and will be tried again');
    await writeFile(input, content);
    await expectOneResult(site, token, id);

    await rm(input);
    await mkdir(input);
    const result = await site.judge(token, 'sum.py', PYTHON_SUM);
    expect(result).toMatchObject({
      verdict: 'JE',
      message: expect.stringContaining('failed 5 times'),
    });
  });

  it('finishes its running job when asked to stop', async () => {
    const { site, token } = await openSite(sandbox);
    const worker = await site.startWorker();
    const id = await site.submit(token, 'sum.c', SLOW);
    await site.until(token, id, MID_RUN);
    expect((await worker.stop()).status).toBe(0);
    expect(await site.view(token, id)).toMatchObject({ verdict: 'AC' });
  });
});
