/*
 * Each fault begins while `victim` runs the job of the entry `target`. It sends the entries of
 * `during` while it lasts, throws unless it took effect, and undoes what an operator would.
 * What it returns goes into the report.
 */
import { existsSync, watch } from 'node:fs';
import { join } from 'node:path';
import { stopping, until } from '../support/waiting.js';
import { isJudged } from './disk-check.js';

function demand(condition, otherwise) {
  if (!condition) throw new Error(`it took no effect: ${otherwise}`);
}

const demandUnjudged = ({ cluster, target }) =>
  demand(!isJudged(cluster.data, target), 'the job that it aimed at had ended');

const untilAiling = ({ cluster, victim }) =>
  until(`${victim.name} says that it ails`, async () => (await cluster.statusOf(victim)).fault);

/** Returns once each job that the victim holds has been seen with another worker, or judged. */
async function untilTakenOver({ cluster, entries, victim }) {
  const heldBy = (jobs, isHolder) => jobs.filter(({ worker }) => isHolder(worker));
  let held = heldBy(await cluster.running(), (worker) => worker === victim).map(({ id }) =>
    entries.all.find(({ ids }) => ids.includes(id)),
  );
  demand(held.length > 0, `${victim.name} held no job`);
  await until(`the jobs of ${victim.name} run elsewhere`, async () => {
    const others = heldBy(await cluster.running(), (worker) => worker && worker !== victim);
    const isOver = (entry) =>
      others.some(({ id }) => entry.ids.includes(id)) || isJudged(cluster.data, entry);
    held = held.filter((entry) => !isOver(entry));
    return held.length === 0;
  });
}

async function restartDocker(scene) {
  const { cluster, client, during } = scene;
  const { engine } = cluster;
  const before = await engine.containers();
  engine.kill();
  demandUnjudged(scene);
  await client.send(during);
  await untilAiling(scene);
  await engine.start(stopping.signal);
  await until('the containers of before the restart are gone', async () =>
    (await engine.containers()).every((id) => !before.includes(id)),
  );
}

async function killWorker(scene) {
  const { client, during, victim } = scene;
  const killedAt = performance.now();
  await victim.kill();
  demandUnjudged(scene);
  const [recoveredAt] = await Promise.all([
    untilTakenOver(scene).then(() => performance.now()),
    client.send(during),
  ]);
  await victim.start();
  return { recoverySeconds: Math.ceil((recoveredAt - killedAt) / 100) / 10 };
}

/** It thaws while another worker has its job, and the two race to record the result. */
async function freezeWorker(scene) {
  const { client, during, victim } = scene;
  victim.signal('SIGSTOP');
  demandUnjudged(scene);
  await Promise.all([untilTakenOver(scene), client.send(during)]);
  victim.signal('SIGCONT');
}

/** It still has the disk, so it may record a result that it cannot tell the queue of. */
async function cutOffWorker(scene) {
  const { cluster, client, during, target, victim } = scene;
  const { redis, queue } = cluster.queue;
  const lock = `${queue.toKey(`run-${target.ids[0]}-1`)}:lock`;
  victim.host.setPlugged(false);
  const token = await redis.get(lock);
  demand(token, `${victim.name} held no lock`);
  await client.send(during);
  await until(`${victim.name} has lost its lock`, async () => (await redis.get(lock)) !== token);
  await until(`${victim.name} counts as lost`, async () => (await cluster.statusOf(victim)).isLost);
  victim.host.setPlugged(true);
}

/** It dies as a new job reaches the disk, which is before that job's submission does. */
async function killGateway({ cluster, client, entries, during }) {
  const [gateway] = cluster.gateways;
  const jobs = join(cluster.data, 'jobs');
  const known = entries.all.flatMap(({ ids }) => ids);
  const { unanswered } = client;
  const watcher = watch(jobs, (_event, name) => {
    const isNew = !known.some((id) => name.startsWith(id));
    if (isNew && existsSync(join(jobs, name))) gateway.signal('SIGKILL');
  });
  const [last, ...others] = during;
  await client.send(others, 0).finally(() => watcher.close());
  await until(`${gateway.name} is dead`, () => !gateway.isAlive);
  await client.send([last], 0);
  demand(client.unanswered > unanswered, 'every request was answered');
  await gateway.start();
}

async function wipeRedis(scene) {
  const { cluster, client, during } = scene;
  const { redis } = cluster.queue;
  await redis.set('before-the-kill', '');
  await cluster.redis.kill();
  demandUnjudged(scene);
  await client.send(during);
  await cluster.redis.start();
  await until('Redis answers', () => redis.ping());
  demand((await redis.exists('before-the-kill')) === 0, 'Redis kept its keys');
}

async function fillDisk(scene) {
  const { cluster, client, entries, during, victim } = scene;
  const [logged, { refused }] = [victim.output.length, client];
  cluster.disk.fill();
  demandUnjudged(scene);
  // Its sender gives up, so it must never be found on the disk.
  const [abandoned] = entries.ordinary(1);
  const status = await client.post(abandoned, 0);
  if (status !== 503) throw new Error(`a submit to the full disk was answered with ${status}`);

  const relieve = async () => {
    await until('more submits are refused', () => client.refused > refused + during.length);
    await untilAiling(scene);
    await until(`a job of ${victim.name} meets the full disk`, () =>
      victim.output.includes('"code":"ENOSPC"', logged),
    );
    cluster.disk.free();
  };
  await Promise.all([client.send(during), relieve()]);
  return { refusedWhileFull: client.refused - refused };
}

/** The engine goes first: its restart would clear away containers that other faults had leaked. */
export const FAULTS = {
  'restart-docker': restartDocker,
  'kill-worker': killWorker,
  'freeze-worker': freezeWorker,
  'cut-off-worker': cutOffWorker,
  'kill-gateway': killGateway,
  'wipe-redis': wipeRedis,
  'fill-disk': fillDisk,
};
