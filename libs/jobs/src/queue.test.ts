import { pino } from 'pino';
import { expect, it, onTestFinished, vi } from 'vitest';
import { formatTime, randomId } from '#libs/names';
import { jobName, Store } from '#libs/store';
import { directoryOf } from '../../../test/support/environment.js';
import { JobConsumer, JobQueue, PrivateRedis, Sweeper } from './index.js';

const logger = pino({ level: 'silent' });

async function open() {
  const store = await Store.open(await directoryOf());
  const redis = await PrivateRedis.start();
  onTestFinished(() => redis.stop());
  const queue = await JobQueue.connect(redis.url, store.siteId, logger);
  onTestFinished(() => queue.close());
  return { store, queue, redisUrl: redis.url };
}

const jobOf = (account, more = {}) => ({
  kind: 'submit',
  submission: { project: 'p', problem: 'q', account, id: randomId() },
  judgement: 1,
  version: 1,
  class: 'normal',
  createdAt: formatTime(new Date()),
  requestId: account,
  attempts: 0,
  ...more,
});

it('goes by class, then compiled jobs, then the account with the fewest unfinished', async () => {
  const { queue, redisUrl } = await open();
  const twice = jobOf('busy');
  const jobs = [
    jobOf('idle', { class: 'background' }),
    twice,
    twice,
    jobOf('busy'),
    jobOf('calm'),
    jobOf('team', { class: 'contest' }),
  ];
  for (const job of jobs) await queue.enqueue(job);

  const order = [];
  const handler = (stage, state) => async (job) => (order.push(`${stage} ${job.requestId}`), state);
  const handlers = { compile: handler('compile', 'compiled'), run: handler('run', 'finished') };
  const consumer = new JobConsumer(queue, handlers, logger, { redisUrl, slots: 1 });
  onTestFinished(() => consumer.close(1000));
  const expected = ['team', 'busy', 'calm', 'busy', 'idle'].flatMap((name) => [
    `compile ${name}`,
    `run ${name}`,
  ]);
  await vi.waitFor(() => expect(order).toEqual(expected), { timeout: 30_000 });
});

it('sweeps in a recorded job, waits for one being recorded, and drops an old orphan', async () => {
  const { store, queue } = await open();
  const [recorded, young, orphan] = [
    jobOf('ada'),
    jobOf('bob'),
    jobOf('eve', { createdAt: '2020-01-01T00:00:00+00:00' }),
  ];
  for (const job of [recorded, young, orphan]) await store.jobs.add(job);
  await store.submissions.add({ ...recorded.submission, fileName: 'a.c' }, Buffer.from('x'));

  await new Sweeper(store, queue, logger).sweep();
  expect((await store.jobs.names()).sort()).toEqual([recorded, young].map(jobName).sort());
  expect(await queue.missing([recorded, young].map(jobName))).toEqual([jobName(young)]);
});
