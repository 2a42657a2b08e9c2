import { setTimeout as sleep } from 'node:timers/promises';
import { pino } from 'pino';
import { expect, it, onTestFinished, vi } from 'vitest';
import { HostFault, Starvation } from '#libs/errors';
import { formatTime, randomId } from '#libs/names';
import { jobName, Store } from '#libs/store';
import { directoryOf } from '../../../test/support/environment.js';
import { beginCourse, judgementOf, storeSubmission } from '../../../test/support/plans.js';
import { refuseIfBusy, retrySeconds } from './backlog.js';
import { JobConsumer, JobQueue, PrivateRedis, Sweeper, withAttempts } from './index.js';
import { SlotGate } from './slot-gate.js';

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

/** Takes jobs at once, calls `each` as one starts, and gives their order once `count` have finished. */
async function drain({ store, queue, redisUrl }, count, { slots = 1, each } = {}) {
  const order = [];
  const handlers = {
    compile: async (job) => (
      order.push(`start ${job.requestId}`),
      await each?.(job, order),
      'compiled'
    ),
    run: async (job) => (order.push(`finish ${job.requestId}`), 'finished'),
  };
  const consumer = new JobConsumer(store, queue, handlers, logger, {
    redisUrl,
    slots,
    workerId: 'w',
  });
  onTestFinished(() => consumer.close(1000));
  await vi.waitFor(() => expect(order).toHaveLength(2 * count), { timeout: 60_000 });
  return order;
}

const starts = (order) => order.flatMap((event) => /^start (.*)/.exec(event)?.[1] ?? []);

it('goes by class, with accounts taking turns, and runs what has compiled before all else', async () => {
  const site = await open();
  const twice = jobOf('busy');
  const jobs = [jobOf('idle', { class: 'background' }), twice, twice, jobOf('busy'), jobOf('calm')];
  for (const job of jobs) await site.queue.enqueue(job);
  const each = (_, order) =>
    order.length === 1 && site.queue.enqueue(jobOf('team', { class: 'contest' }));
  expect(await drain(site, 5, { each })).toEqual(
    ['busy', 'team', 'calm', 'busy', 'idle'].flatMap((name) => [`start ${name}`, `finish ${name}`]),
  );
});

it.each([1, 3])(
  "starts another account's job within slots + 1 completions of a flood, on %i slots",
  async (slots) => {
    const site = await open();
    for (let count = 0; count < 260; count++) await site.queue.enqueue(jobOf('flood'));
    const arrivals = [];
    let started = 0;
    const each = async (_, order) => {
      if (++started % 10 !== 1 || started > 50) return;
      const name = `late${started}`;
      await site.queue.enqueue(jobOf(name));
      arrivals.push([name, order.length]);
    };
    const order = await drain(site, 265, { slots, each });
    expect(arrivals).toHaveLength(5);
    for (const [name, arrived] of arrivals) {
      const meanwhile = order.slice(arrived, order.indexOf(`start ${name}`));
      expect(meanwhile.filter((event) => event.startsWith('finish')).length).toBeLessThanOrEqual(
        slots + 1,
      );
    }
  },
);

it('lets a later flood only take turns with what is left of an earlier one', async () => {
  const site = await open();
  for (let count = 0; count < 30; count++) await site.queue.enqueue(jobOf('early'));
  const each = async (_, order) => {
    for (let count = 0; order.length === 41 && count < 30; count++)
      await site.queue.enqueue(jobOf('later'));
  };
  const order = starts(await drain(site, 60, { each }));
  expect(order.slice(21, 39)).toEqual(Array(9).fill(['later', 'early']).flat());
});

it('raises overdue jobs of a lower class, but only one for every few that start', async () => {
  const site = await open();
  const { store, queue } = site;
  const old = { class: 'background', createdAt: formatTime(new Date(Date.now() - 600_000)) };
  const jobs = Array.from({ length: 15 }, (_, index) =>
    index < 3 ? jobOf('old', old) : jobOf('team', { class: 'contest' }),
  );
  for (const job of jobs) await store.jobs.add(job).then(() => queue.enqueue(job));
  const sweeper = new Sweeper(store, queue, logger);
  const order = starts(await drain(site, 15, { each: () => sweeper.sweep() }));
  expect(order.flatMap((name, index) => (name === 'old' ? index : []))).toEqual([4, 8, 12]);
});

it('leaves a job that arrives at an idle, drained worker waiting, and takes it on resuming', async () => {
  const { store, queue, redisUrl } = await open();
  const taken = [];
  const handlers = { compile: async (job) => (taken.push(job.requestId), 'finished') };
  const consumer = new JobConsumer(store, queue, handlers, logger, {
    redisUrl,
    slots: 2,
    workerId: 'w',
  });
  onTestFinished(() => consumer.close(1000));
  await queue.enqueue(jobOf('before'));
  await vi.waitFor(() => expect([taken, consumer.busySlots]).toEqual([['before'], 0]), 30_000);
  await consumer.setTaking(false);
  const job = jobOf('after');
  await queue.enqueue(job);
  await sleep(500);
  await vi.waitFor(async () => expect(await queue.place(jobName(job))).toBe(1), 30_000);
  expect([taken, (await queue.line.counts()).normal]).toEqual([['before'], 1]);
  await consumer.setTaking(true);
  await vi.waitFor(() => expect(taken).toEqual(['before', 'after']), 30_000);
});

it('says when to retry past the backlog, to which a lower class does not add', async () => {
  const { queue } = await open();
  for (const job of [jobOf('a'), jobOf('b'), jobOf('c', { class: 'background' })])
    await queue.enqueue(job);
  await refuseIfBusy(queue, 'normal', 3);
  await refuseIfBusy(queue, 'contest', 2);
  await expect(refuseIfBusy(queue, 'normal', 2)).rejects.toMatchObject({
    message: expect.stringContaining('busy, retry in 120 seconds'),
    retryAfterSeconds: 120,
  });
  expect([retrySeconds(1000, 1000, 4), retrySeconds(1000, 1000, 1000)]).toEqual([25, 5]);
});

it('gives a job up after five throws or ten starvations, and never for an outage', async () => {
  const { store } = await open();
  const context = { signal: new AbortController().signal, killedWorkers: 0 };
  async function triesUntilGivenUp(error) {
    const job = jobOf('ada');
    await store.jobs.add(job);
    const attempt = () =>
      withAttempts(
        store,
        job,
        context,
        () => Promise.reject(error),
        async () => true,
      );
    for (let tries = 1; tries <= 15; tries++) if (await attempt().catch(() => false)) return tries;
  }
  const errors = [new Error('bug'), new Starvation('busy'), new HostFault('no engine')];
  expect(await Promise.all(errors.map(triesUntilGivenUp))).toEqual([5, 10, undefined]);
});

it('lets a job run alone, after those under way and before those that came later', async () => {
  const [gate, events] = [new SlotGate(), []];
  const pass = (name, alone) =>
    gate.pass(alone, async () => {
      events.push(`${name}<`);
      await new Promise(setImmediate);
      events.push(`${name}>`);
      if (alone) throw new Error(name);
    });
  await Promise.allSettled([pass('a'), pass('b'), pass('c', true), pass('d'), pass('e')]);
  expect(events.join(' ')).toBe('a< b< a> b> c< c> d< e< d> e>');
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

it("counts no rejudge's job towards the backlog, and takes no student's turn for it", async () => {
  const site = await open();
  const rejudges = [1, 2, 3].map(() =>
    jobOf('ada', { kind: 'rejudge', rejudge: 1, class: 'contest', requestId: 'rejudge' }),
  );
  for (const job of rejudges) await site.queue.enqueue(job);
  await refuseIfBusy(site.queue, 'contest', 1);
  await site.queue.withdraw(rejudges[2]);
  await site.queue.enqueue(jobOf('ada', { class: 'contest' }));
  await expect(refuseIfBusy(site.queue, 'contest', 1)).rejects.toThrow('The judge is busy');
  expect(starts(await drain(site, 3))).toEqual(['rejudge', 'ada', 'rejudge']);
  expect(await site.queue.line.backlog(['contest'])).toBe(0);
});

it('enters in the ledger a result whose worker died just after recording it', async () => {
  const { store, queue } = await open();
  await beginCourse(store, 'p');
  const submission = await storeSubmission(
    store,
    { project: 'p', problem: 'q', account: 'ada' },
    {},
  );
  const job = jobOf('ada', { submission });
  const marks = async () => (await store.ledgers.of('p')).entries.get(submission.id).marks;
  expect(await marks()).toEqual([]);
  await store.jobs.add(job);
  await store.addResult(job, async () => ({
    judgement: judgementOf({ verdict: 'AC' }),
    durable: [],
  }));
  expect(await marks()).toEqual([]);
  await new Sweeper(store, queue, logger).sweep();
  expect([await marks(), await store.jobs.names()]).toMatchObject([[{ verdict: 'AC' }], []]);
});
