import { pino } from 'pino';
import { SMTPServer } from 'smtp-server';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Mailer } from './mailer.js';

async function startMail(handlers, query = '') {
  const smtp = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    ...handlers,
  });
  await new Promise((resolve) => smtp.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => new Promise((resolve) => smtp.close(resolve)));
  const settings = { EPM_SMTP_URL: `smtp://127.0.0.1:${smtp.server.address().port}${query}` };
  const mailer = new Mailer(settings, null, pino({ level: 'silent' }), () => 'http://localhost');
  return { smtp, send: () => mailer.send('ada@example.edu', 'Subject', 'Text') };
}

it.each([
  ['onRcptTo', 550, 'invalid'],
  ['onRcptTo', 451, 'unavailable'],
  ['onMailFrom', 550, 'unavailable'],
])('blames the address only where it is refused for good: %s, %i', async (step, code, kind) => {
  const refusal = Object.assign(new Error('no'), { responseCode: code });
  const { send } = await startMail({ [step]: (_address, _session, done) => done(refusal) });
  await expect(send()).rejects.toMatchObject({ kind });
});

it('leaves no connection open where the URL asks for a pool', async () => {
  const { smtp, send } = await startMail({}, '?pool=true');
  await send();
  await vi.waitFor(() => expect(smtp.connections.size).toBe(0), 10_000);
});
