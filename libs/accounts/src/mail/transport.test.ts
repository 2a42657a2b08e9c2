import { pino } from 'pino';
import { SMTPServer } from 'smtp-server';
import { expect, it, onTestFinished, vi } from 'vitest';
import { smtpError } from '../../../../test/support/mailbox.js';
import { Transport } from './transport.js';

const MAIL = { to: 'ada@example.edu', subject: '12345678 is your number', text: 'Text' };

async function startMail(options, { scheme = 'smtp', user = '', query = '' } = {}) {
  const smtp = new SMTPServer({
    authOptional: true,
    allowInsecureAuth: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    ...options,
  });
  // A client that gives up on TLS is an error to the server too.
  smtp.on('error', () => undefined);
  await new Promise((resolve) => smtp.listen(0, '127.0.0.1', resolve));
  const close = () => new Promise((resolve) => smtp.close(resolve));
  onTestFinished(close);
  const EPM_SMTP_URL = `${scheme}://${user}127.0.0.1:${smtp.server.address().port}${query}`;
  const logger = pino({ level: 'silent' });
  const transport = new Transport({ EPM_SMTP_URL }, null, logger, () => 'http://localhost');
  return { smtp, close, deliver: () => transport.deliver(MAIL) };
}

it.each([
  ['onConnect', '554 No SMTP service here', 'refusing', false],
  ['onConnect', '421 Too busy', 'deferring', false],
  ['onMailFrom', '550 5.1.1 User unknown', 'refusing', false],
  ['onRcptTo', '550 5.1.1 User unknown', 'address', true],
  ['onRcptTo', '554 5.7.1 Relay access denied', 'refusing', true],
  ['onRcptTo', '451 4.3.0 Later', 'deferring', true],
])('takes %s: %s as %s', async (step, cause, kind, isOfThisMail) => {
  const { deliver } = await startMail({ [step]: (...args) => args.at(-1)(smtpError(cause)) });
  expect(await deliver()).toEqual({ kind, cause, isOfThisMail });
});

it('takes a server that is down as unreachable', async () => {
  const { close, deliver } = await startMail({});
  await close();
  expect(await deliver()).toMatchObject({
    kind: 'unreachable',
    cause: expect.stringContaining('ECONNREFUSED'),
  });
});

it.each([
  ['an untrusted certificate', { secure: true }, { scheme: 'smtps' }],
  ['an untrusted certificate after STARTTLS', { disabledCommands: [] }, {}],
  ['a port that speaks no TLS', {}, { scheme: 'smtps' }],
  ['a server without the STARTTLS that is required', {}, { query: '?requireTLS=true' }],
])("takes %s as the site's trouble, which will not pass", async (_what, options, url) => {
  const { deliver } = await startMail(options, url);
  expect(await deliver()).toMatchObject({ kind: 'refusing' });
});

it('keeps no password that the server repeats', async () => {
  const onAuth = ({ username, password }, _session, done) =>
    done(smtpError(`535 5.7.8 Not ${password} (${btoa(`\0${username}\0${password}`)})`));
  const { deliver } = await startMail({ onAuth }, { user: 'epm:s3cr%40t@' });
  expect(await deliver()).toMatchObject({ kind: 'refusing', cause: '535 5.7.8 Not *** (***)' });
});

it('keeps no number that a content filter quotes', async () => {
  const onData = (stream, _session, done) =>
    stream.resume().on('end', () => done(smtpError(`550 5.7.1 Spam: ${MAIL.subject}`)));
  const { deliver } = await startMail({ onData });
  expect(await deliver()).toMatchObject({ kind: 'refusing', cause: '550 5.7.1 Spam: ***' });
});

it('leaves no connection open where the URL asks for a pool', async () => {
  const { smtp, deliver } = await startMail({}, { query: '?pool=true' });
  expect(await deliver()).toBeNull();
  await vi.waitFor(() => expect(smtp.connections.size).toBe(0), 10_000);
});
