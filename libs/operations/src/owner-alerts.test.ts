import { pino } from 'pino';
import { afterAll, beforeAll, beforeEach, expect, it, onTestFinished, vi } from 'vitest';
import { Mailer, Transport, Users } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { JobQueue, PrivateRedis } from '#libs/jobs';
import { judgeError } from '#libs/judge';
import { formatTime, randomId } from '#libs/names';
import { Store } from '#libs/store';
import { directoryOf } from '../../../test/support/environment.js';
import { Mailbox, RELAY_DENIED } from '../../../test/support/mailbox.js';
import { OwnerAlerts } from './owner-alerts.js';

const logger = pino({ level: 'silent' });
const mailer = { send: vi.fn(), siteUrl: () => 'https://judge.example.edu' };
const recipients = () => mailer.send.mock.calls.map(([{ to }]) => to).sort();
const gateway = () => new OwnerAlerts(store, queue, mailer, logger);
const owns = (who, more) => ({ effect: 'allow', privileges: ['owner'], who, ...more });
let store, redis, queue;

/** As a worker would. Returns the way to record the judgement. */
async function fail(version, at = formatTime(new Date())) {
  const submission = { project: 'course', problem: 'sum', account: 'sam', id: randomId() };
  const job = { kind: 'submit', submission, judgement: 1, version, class: 'normal' };
  Object.assign(job, { createdAt: at, requestId: 'request', attempts: 0 });
  await store.failures.add({ job, at, cause: 'The filter failed.' });
  const result = { ...judgeError('The filter failed.'), sandbox: 'none' };
  return async (more) => {
    const judgement = { version, judgedAt: at, worker: 'one', result, ...more };
    await store.submissions.addJudgement(submission, 1, async () => ({ judgement, durable: [] }));
    return submission.id;
  };
}

beforeAll(async () => {
  store = await Store.open(await directoryOf());
  redis = await PrivateRedis.start();
  queue = await JobQueue.connect(redis.url, store.siteId, logger);
  for (const uid of ['ada', 'bob', 'eve', 'sam'])
    await new Users(store).add({ uid, email: `${uid}@example.edu`, admin: false });
  await store.projects.writePermissions(['course'], 'user.perm', {
    groups: { staff: ['ada'] },
    rules: [owns({ group: 'staff' }), owns({ account: 'eve' }, { until: '2020-01-01T00:00:00Z' })],
  });
  await store.projects.writePermissions(['course', 'sum'], 'user.perm', {
    rules: [owns({ account: 'bob' })],
  });
});
beforeEach(() => void mailer.send.mockReset());
afterAll(async () => {
  await queue.close();
  await redis.stop();
});

it("mails today's owners once for a version, however many submits and gateways there are", async () => {
  const ids = [await (await fail(1))(), await (await fail(1))()];
  await Promise.all([gateway().look(), gateway().look()]);
  expect(recipients()).toEqual(['ada@example.edu', 'bob@example.edu']);
  const [{ subject, text }] = mailer.send.mock.calls[0];
  expect(subject).toBe('Judge Error in course/sum');
  expect(text).toContain('The filter failed.');
  expect(ids).toContain(/\/problems\/course\/sum\?attempt=(\w+)/.exec(text)[1]);
});

it('waits for the judgement, and alerts later an owner whose mail could not be kept', async () => {
  const [alerts, conclude] = [gateway(), await fail(2)];
  await alerts.look();
  expect(recipients()).toEqual([]);
  await conclude();
  mailer.send.mockRejectedValueOnce(new Error('The disk is full.'));
  await alerts.look();
  await alerts.look();
  await alerts.look();
  const [[{ to: unkept }]] = mailer.send.mock.calls;
  expect(recipients()).toEqual(['ada@example.edu', 'bob@example.edu', unkept].sort());
});

it('does not try again an address that is refused for good', async () => {
  const [alerts, conclude] = [gateway(), await fail(5)];
  await conclude();
  mailer.send.mockRejectedValue(new Refusal('invalid', 'The mail server refuses that address.'));
  await alerts.look();
  await alerts.look();
  expect(recipients()).toEqual(['ada@example.edu', 'bob@example.edu']);
});

it('leaves it to the mailer to try again where the server refuses the site', async () => {
  const box = await Mailbox.start();
  onTestFinished(() => box.close());
  const transport = new Transport({ EPM_SMTP_URL: box.url }, null, logger, mailer.siteUrl);
  const real = new Mailer(transport, store, queue, logger);
  const [alerts, conclude] = [new OwnerAlerts(store, queue, real, logger), await fail(6)];
  await conclude();
  box.refusal = () => RELAY_DENIED;
  await alerts.look();
  box.refusal = null;
  await alerts.look();
  expect(box.mails).toEqual([]);
  await real.tend();
  expect(box.mails.map(({ to }) => to).sort()).toEqual(['ada@example.edu', 'bob@example.edu']);
});

it('says nothing of a cancellation, or of an old failure', async () => {
  await (
    await fail(3)
  )({ cancelled: true });
  await (
    await fail(4, '2020-01-01T00:00:00Z')
  )();
  await gateway().look();
  expect(recipients()).toEqual([]);
});
