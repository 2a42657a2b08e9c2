import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pino } from 'pino';
import { afterAll, beforeAll, beforeEach, expect, it } from 'vitest';
import { JobQueue, PrivateRedis } from '#libs/jobs';
import { formatTime, randomId, sha256 } from '#libs/names';
import { Store } from '#libs/store';
import { directoryOf } from '../../../../test/support/environment.js';
import { Mailbox, RELAY_DENIED } from '../../../../test/support/mailbox.js';
import { isRetryDue, Mailer } from './mailer.js';
import { MAX_WAITING } from './spool.js';
import { Transport } from './transport.js';

const logger = pino({ level: 'silent' });
const inMinutes = (minutes) => new Date(Date.now() + minutes * 60_000);
const mailTo = (to, more) => ({
  to,
  subject: 'Hello',
  text: 'Text',
  expires: formatTime(inMinutes(15)),
  ...more,
});
let redis, queue, box, root, store;

/** A gateway's first round is never put off. */
function gateway() {
  const transport = new Transport(
    { EPM_SMTP_URL: box.url },
    null,
    logger,
    () => 'http://localhost',
  );
  return new Mailer(transport, store, queue, logger);
}

async function sendNumber(email, expires = inMinutes(15)) {
  const [ticket, link] = [sha256(email), randomId()];
  await store.tickets.put(ticket, {
    type: 'e',
    email,
    team: null,
    host: null,
    expires,
    tries: 2,
    link,
  });
  await gateway().send(mailTo(email, { ticket }), link);
  return ticket;
}

beforeAll(async () => {
  redis = await PrivateRedis.start();
  queue = await JobQueue.connect(redis.url, randomId(), logger);
  box = await Mailbox.start();
});
beforeEach(async () => {
  root = await directoryOf();
  store = await Store.open(root);
  Object.assign(box, { mails: [], tries: 0, refusal: () => RELAY_DENIED });
});
afterAll(async () => {
  await queue.close();
  await Promise.all([redis.stop(), box.close()]);
});

it('keeps nothing, and reports nothing, of a refused address', async () => {
  box.refusal = () => '550 5.1.1 User unknown';
  await expect(gateway().send(mailTo('ada@example.edu'))).rejects.toMatchObject({
    kind: 'invalid',
  });
  expect([await store.mails.ids('waiting'), await store.mails.trouble()]).toEqual([[], null]);
});

it('sends a waiting mail once, however many gateways there are', async () => {
  await gateway().send(mailTo('ada@example.edu'));
  box.refusal = null;
  await Promise.all([gateway().tend(), gateway().tend(), gateway().tend()]);
  await gateway().tend();
  expect(box.mails).toHaveLength(1);
  expect(await store.mails.trouble()).toBeNull();
});

it('goes on reporting a server that takes only the mail of its own domain', async () => {
  box.refusal = (to) =>
    ({ 'ada@example.org': RELAY_DENIED, 'eve@example.edu': '450 4.2.0 Greylisted' })[to];
  const mailer = gateway();
  for (const to of ['ada@example.org', 'eve@example.edu', 'bob@example.edu'])
    await mailer.send(mailTo(to));
  expect(await store.mails.trouble()).toMatchObject({ kind: 'refusing' });
  await mailer.tend();
  expect(await store.mails.trouble()).toMatchObject({ kind: 'refusing', cause: RELAY_DENIED });
});

it.each([
  [RELAY_DENIED, 'refusing'],
  ['451 4.3.0 Later', undefined],
])('drops expired mail, and after %j reports %s until mail goes', async (answer, kind) => {
  const mailer = gateway();
  box.refusal = () => answer;
  await mailer.send(mailTo('ada@example.edu', { expires: formatTime(inMinutes(-1)) }));
  box.refusal = null;
  await mailer.tend();
  expect([box.mails, await store.mails.ids('waiting')]).toEqual([[], []]);
  expect((await store.mails.trouble())?.kind).toBe(kind);
  await mailer.send(mailTo('bob@example.edu'));
  await mailer.tend();
  expect(await store.mails.trouble()).toBeNull();
});

it('sends only the newest number of a ticket, and gives it its whole time again', async () => {
  await sendNumber('ada@example.edu');
  const ticket = await sendNumber('ada@example.edu', inMinutes(1));
  box.refusal = null;
  await gateway().tend();
  expect(box.mails).toHaveLength(1);
  const { expires, tries } = await store.tickets.find(ticket);
  expect([expires > inMinutes(14), tries]).toEqual([true, 2]);
});

it('asks a refusing server about only some of many mails, and then pauses', async () => {
  const mailer = gateway();
  for (let n = 0; n < 25; n++) await store.mails.add(randomId(), mailTo(`u${n}@example.edu`));
  await mailer.tend();
  await mailer.tend();
  expect(box.tries).toBe(20);
});

it('pauses for as long as the trouble has lasted, from 5 s to a minute', () => {
  const at = (seconds) => new Date(seconds * 1000).toISOString();
  const dueAfter = (lasted) =>
    [4, 5, 19, 20, 59, 60].find((pause) =>
      isRetryDue({ since: at(0), at: at(lasted) }, (lasted + pause) * 1000),
    );
  expect([0, 20, 3600].map(dueAfter)).toEqual([5, 20, 60]);
});

async function addDamaged(count) {
  const waiting = join(root, 'admin', 'mail', 'waiting');
  await mkdir(waiting, { recursive: true });
  await writeFile(join(waiting, '..', '+trouble+'), '{');
  await Promise.all(Array.from({ length: count }, () => writeFile(join(waiting, randomId()), '{')));
}

it('keeps no more than its limit', async () => {
  await addDamaged(MAX_WAITING - 1);
  await gateway().send(mailTo('ada@example.edu'));
  await expect(gateway().send(mailTo('bob@example.edu'))).rejects.toMatchObject({
    kind: 'unavailable',
  });
});

it('gets over damaged files', async () => {
  await addDamaged(1);
  await gateway().send(mailTo('ada@example.edu'));
  box.refusal = null;
  await gateway().tend();
  expect([box.mails.length, await store.mails.ids('waiting')]).toEqual([1, []]);
});
