import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { Queue, WaitingError, Worker } from 'bullmq';
import { pino } from 'pino';
import { expect, it, onTestFinished, vi } from 'vitest';
import { jobChannel } from './contract.js';
import { handBackIfPaused } from './hand-back.js';
import { JobEvents, PrivateRedis } from './index.js';
import { describeServer } from './redis-server.js';
import { connectRedis, openRedis, probeRedis } from './redis.js';

const logger = pino({ level: 'silent' });
const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 20 });

async function startRedis() {
  const server = await PrivateRedis.start();
  onTestFinished(() => server.stop());
  const client = openRedis(server.url, { maxRetriesPerRequest: null });
  onTestFinished(() => client.disconnect());
  return { path: server.url.slice('unix://'.length), client };
}

/** An address that leads to whichever Redis is its `target` when a client connects. */
async function startRelay(target, rewrite = (reply) => reply) {
  const relay = { target, sockets: [], refusals: 0 };
  const server = createServer((socket) => {
    if (!relay.target) return (relay.refusals++, socket.destroy());
    const upstream = connect(relay.target.path);
    for (const end of [socket, upstream]) end.on('error', () => undefined);
    socket.pipe(upstream);
    upstream.on('data', (bytes) => socket.write(rewrite(bytes.toString('latin1')), 'latin1'));
    upstream.on('end', () => socket.end());
    socket.on('close', () => upstream.destroy());
    relay.sockets.push(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const { port } = server.address();
  return Object.assign(relay, { port, url: `redis://127.0.0.1:${port}` });
}

async function connectTo({ url }) {
  const redis = await connectRedis(url, logger);
  onTestFinished(() => redis.disconnect());
  await eventually(() => redis.ping());
  return redis;
}

it.each([
  ['Redis', '6.0.16', 'redis_version:6.0.16\r\n'],
  ['Redis', '10.0.0', 'redis_version:10.0.0\r\n'],
  ['Valkey', '9.1.0', 'redis_version:7.2.4\r\nserver_name:valkey\r\nvalkey_version:9.1.0\r\n'],
  ['Redis', 'unknown', ''],
])('knows %s %s by its INFO', (name, version, info) => {
  expect(describeServer(`# Server\r\n${info}`)).toEqual({ name, version, warning: null });
});

it('refuses a server that is too old', async () => {
  const age = (reply) =>
    reply.replace(/(?<=(redis|valkey)_version:)\d+/g, (major) => '4'.padStart(major.length, '0'));
  const { url } = await startRelay(await startRedis(), age);
  const fault = { name: 'HostFault', message: expect.stringContaining('Use Redis 5 or later') };
  await expect(probeRedis(url)).rejects.toMatchObject(fault);
  await expect(connectRedis(url, logger)).rejects.toMatchObject(fault);
});

it('follows its address to the new primary after a failover', async () => {
  const [first, second] = await Promise.all([startRedis(), startRedis()]);
  const relay = await startRelay(first);
  const redis = await connectTo(relay);
  relay.target = second;
  await first.client.replicaof('127.0.0.1', (await startRelay(null)).port);

  await eventually(() => redis.eval("return redis.call('SET', KEYS[1], 'yes')", 1, 'written'));
  expect(await second.client.get('written')).toBe('yes');
});

it('connects again when a connection goes silent without closing', async () => {
  const relay = await startRelay(await startRedis());
  const redis = await connectTo(relay);
  for (const socket of relay.sockets) socket.unpipe();

  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  const unanswered = expect(redis.ping()).rejects.toThrow('timed out');
  vi.advanceTimersByTime(60_000);
  vi.useRealTimers();
  await unanswered;
  await eventually(() => expect(relay.sockets.length).toBeGreaterThan(1));
  expect(await eventually(() => redis.ping())).toBe('PONG');
});

it('listens, after an outage, to just those jobs that are still watched', async () => {
  const server = await startRedis();
  const relay = await startRelay(server);
  const events = new JobEvents(relay.url, 'site');
  onTestFinished(() => events.close());
  const expectChannels = (...jobs) =>
    eventually(async () =>
      expect((await server.client.pubsub('CHANNELS')).sort()).toEqual(
        jobs.map((job) => jobChannel('site', job)),
      ),
    );
  const listening = vi.fn();
  events.watch('kept', listening);
  const unwatch = events.watch('left', listening);
  await eventually(() => expect(listening).toHaveBeenCalledTimes(2));

  relay.target = null;
  for (const socket of relay.sockets) socket.destroy();
  await eventually(() => expect(relay.refusals).toBeGreaterThan(0));
  unwatch();
  events.watch('new', listening);
  await eventually(() => expect(relay.refusals).toBeGreaterThan(2));
  relay.target = server;
  await expectChannels('kept', 'new');
});

it('wakes the idle workers for a job that a paused one hands back', async () => {
  const { client } = await startRedis();
  const queue = new Queue('jobs', { connection: client });
  const worker = new Worker('jobs', null, { connection: client });
  onTestFinished(() => Promise.all([worker.close(true), queue.close()]));
  await queue.add('compile', {}, { priority: 7 });
  const job = await worker.getNextJob('token');
  // As an idle worker does, which then finds nothing and waits for the next marker.
  await client.del(queue.toKey('marker'));

  await expect(handBackIfPaused({ isPaused: () => true }, job, 'token')).rejects.toThrow(
    WaitingError,
  );
  expect(await client.exists(queue.toKey('marker'))).toBe(1);
  expect(await queue.getPrioritized()).toMatchObject([{ id: job.id, priority: 7 }]);
});
