import { cp, rename } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { Fleet, JobQueue } from '#libs/jobs';
import { createLogger } from '#libs/runtime';
import { Store } from '#libs/store';
import { containersOf } from './support/containers.js';
import { engineProxy } from './support/engine-proxy.js';
import { describeIn, directoryOf } from './support/environment.js';
import { epm, eventually } from './support/epm.js';
import { cSum, PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';

const SLOW = cSum({ first: 'sleep(1);' });
const TESTING = { state: 'running', progress: { stage: 'testing' } };
const SCRAPE_TOKEN = 'a-token-for-prometheus';

async function openSite(sandbox) {
  const site = await Site.create({ EPM_SANDBOX: sandbox });
  const queue = await JobQueue.connect(
    site.redis.url,
    site.store.siteId,
    createLogger('', 'silent'),
  );
  onTestFinished(() => queue.close().then(() => site.close()));
  const token = await site.addUser('ada');
  await site.addProblem(await sumProblem());
  await site.startGateway();
  const fleet = new Fleet(queue);
  const reports = (...expected) =>
    eventually(async () => expect(await fleet.list()).toMatchObject(expected));
  return { site, token, queue, fleet, reports };
}

await describeIn('bubblewrap', 'a worker', (sandbox) => {
  it('reports, drains, resumes, sits out a disk fault, serves metrics and signs off', async () => {
    const { site, token, queue, fleet, reports } = await openSite(sandbox);
    const worker = await site.startWorker({
      EPM_WORKER_PORT: '0',
      EPM_METRICS_TOKEN: SCRAPE_TOKEN,
    });
    const { workerId } = await worker.logged('worker ready');
    const get = (path, bearer) => site.get(path, bearer, worker.url);
    expect(workerId).toContain(hostname());
    await reports({
      id: workerId,
      state: 'working',
      differences: [],
      calibrationMs: expect.any(Number),
      versions: { C: expect.stringContaining('gcc'), Python: expect.stringContaining('3.') },
    });
    expect((await get('/readyz')).status).toBe(200);

    const running = await site.submit(token, 'sum.c', SLOW);
    await site.until(token, running, TESTING);
    await fleet.askToDrain(workerId, true);
    expect(await site.result(token, running)).toMatchObject({ verdict: 'AC' });
    await reports({ state: 'drained' });
    const waiting = await site.submit(token, 'sum.py', PYTHON_SUM);
    await queue.redis.flushall();
    await reports({ state: 'drained', drainAsked: true });
    expect([(await get('/readyz')).status, (await get('/healthz')).status]).toEqual([503, 200]);
    expect((await site.view(token, waiting)).state).not.toBe('done');

    const staging = join(site.data, '+staging+');
    await rename(staging, `${staging}away`);
    await fleet.askToDrain(workerId, false);
    await reports({ state: 'ailing', fault: expect.stringContaining('cannot be written') });
    expect(await (await get('/metrics', SCRAPE_TOKEN)).text()).toContain('epm_worker_healthy 0');
    await rename(`${staging}away`, staging);
    expect(await site.result(token, waiting)).toMatchObject({ verdict: 'AC' });

    for (const wrong of [null, 'guess']) expect((await get('/metrics', wrong)).status).toBe(401);
    const metrics = await (await get('/metrics', SCRAPE_TOKEN)).text();
    for (const line of [
      /^epm_job_wait_seconds_count\{class="normal"\} [1-9]/m,
      /^epm_job_stage_seconds_count\{stage="run"\} [1-9]/m,
      /^epm_job_retries_total \d/m,
      /^epm_slots 1$/m,
      /^epm_slots_busy [01]$/m,
      /^epm_worker_healthy 1$/m,
      /^epm_worker_calibration_seconds 0\.\d+$/m,
      /^process_cpu_seconds_total /m,
    ])
      expect(metrics).toMatch(line);

    expect((await worker.stop()).status).toBe(0);
    expect(await fleet.list()).toEqual([]);
  });

  it("is refused on a copy of the volume, and says so on another site's", async () => {
    const { site } = await openSite(sandbox);
    const [copy, other] = [await directoryOf(), await directoryOf()];
    await cp(site.data, copy, { recursive: true });
    await Store.open(other);
    const [refused, stranger] = await Promise.all([
      epm(['worker'], { env: { ...site.env, EPM_DATA: copy } }),
      site.startWorker({ EPM_DATA: other }),
    ]);
    expect(refused.status).not.toBe(0);
    expect(refused.stderr).toContain(`${copy} is a copy of the site's data directory`);
    expect((await stranger.logged('worker ailing')).fault).toContain(
      `serve only ${site.store.siteId}`,
    );
  });
});

await describeIn('docker', 'a worker whose engine goes away', (sandbox) => {
  it("costs its job no attempt, comes back, and removes its own and a dead worker's containers", async () => {
    const { site, token, reports } = await openSite(sandbox);
    const engine = await engineProxy();
    const env = { DOCKER_HOST: engine.address };
    const workers = await Promise.all([site.startWorker(env), site.startWorker(env)]);
    const ownedBy = async ({ child }) => (await containersOf(child.pid)).map(({ Id }) => Id);
    const id = await site.submit(token, 'sum.c', SLOW);
    await site.until(token, id, TESTING);
    const before = (await Promise.all(workers.map(ownedBy))).flat();

    engine.cut();
    const ailing = { state: 'ailing', fault: expect.stringContaining('The Docker engine at') };
    await reports(ailing, ailing);
    const [name] = await site.store.jobs.names();
    expect(await site.store.jobs.find(name)).toMatchObject({ attempts: 0 });
    await workers[0].stop('SIGKILL');
    expect((await Promise.all(workers.map(ownedBy))).flat()).toEqual(before);

    await engine.restore();
    expect(await site.result(token, id)).toMatchObject({ verdict: 'AC' });
    await eventually(async () => {
      const left = (await Promise.all(workers.map(ownedBy))).flat();
      expect(left.filter((container) => before.includes(container))).toEqual([]);
    });
    await workers[1].stop();
    expect(await ownedBy(workers[1])).toEqual([]);
  });
});
