import { readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { directoryOf } from './support/environment.js';
import { epm, eventually } from './support/epm.js';
import { RELAY_DENIED } from './support/mailbox.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

const ADA = 'ada@example.edu';
let site, gateway, token;
const status = async () => (await site.get('/api/v1/status', token)).json();
const metrics = async () => (await site.get('/metrics', token)).text();
const untilMail = (mail) =>
  eventually(async () => expect((await status()).mail).toMatchObject(mail));
const ask = (visitor, name = ADA) => visitor.post('/login/send', { name });

beforeEach(async () => {
  site = await Site.create();
  await site.startMail();
  token = await site.addUser('root', true);
  gateway = await site.startGateway();
});
afterEach(() => site.close());

it('reports a refusal of the site to administrators alone, and sends the mail after a restart', async () => {
  const root = await Visitor.of(site, 'root');
  const ada = new Visitor(site);
  site.mail.refusal = () => RELAY_DENIED;
  const { text } = await ask(ada);
  expect(text).toMatch(/Trouble at this site has delayed the mail.*Confirmation number/);
  expect(text).not.toMatch(/554|Relay|refuses/);

  const report =
    /The mail server refuses this site: 554 5\.7\.1 .*Relay access denied.*1 mail waits.*EPM_SMTP_URL.*EPM_MAIL_FROM/;
  expect((await root.open('/admin')).text).toMatch(report);
  for (const env of [site.env, { EPM_URL: site.url, EPM_TOKEN: token }])
    expect((await epm(['status'], { env })).stdout).toMatch(report);
  expect((await epm(['doctor', '--sandbox', 'none'], { env: site.env })).stdout).toMatch(
    /FAIL +Mail +The mail server refuses this site: 554 .*EPM_MAIL_FROM/,
  );
  expect((await status()).mail).toMatchObject({ waiting: 1, trouble: { kind: 'refusing' } });
  expect(await metrics()).toMatch(
    /^epm_mail_waiting 1$.*^epm_mail_trouble\{kind="refusing"\} 1$/ms,
  );
  expect((await gateway.logged('The mail server refuses this site')).cause).toBe(RELAY_DENIED);

  await gateway.stop('SIGKILL');
  site.mail.refusal = null;
  const [first, second] = await Promise.all([site.startGateway(), site.startGateway()]);
  [site.url, ada.url] = [first.url, second.url];
  await untilMail({ waiting: 0, trouble: null });
  expect(await metrics()).toMatch(/^epm_mail_trouble\{kind="refusing"\} 0$/m);
  expect(site.mail.to(ADA)).toHaveLength(1);
  expect((await ada.open('/login')).text).toContain('We sent a number');
  const number = site.mail.numberFor(ADA);
  expect((await ada.post('/login/confirm', { number })).path).toBe('/user/new');
});

it('counts waiting mail against the rate, and sends none that was replaced or given up', async () => {
  const [ada, bob] = [new Visitor(site), new Visitor(site)];
  site.mail.refusal = () => '451 4.3.0 Try again later';
  for (let asked = 0; asked < 5; asked++) await ask(ada);
  expect((await ask(ada)).text).toContain('Too many numbers');
  await ask(bob, 'bob@example.edu');
  await bob.post('/login/cancel');
  expect((await status()).alerts).toContainEqual({
    tone: 'warning',
    text: expect.stringContaining("defers this site's mail: 451 4.3.0"),
  });

  site.mail.refusal = null;
  await untilMail({ waiting: 0, trouble: null });
  expect(site.mail.mails.map(({ to }) => to)).toEqual([ADA]);
  const number = site.mail.numberFor(ADA);
  expect((await ada.post('/login/confirm', { number })).path).toBe('/user/new');
});

it('keeps mail for a server that is down, where fsck checks it and no backup takes it', async () => {
  await site.mail.close();
  expect((await ask(new Visitor(site))).text).toContain('Your mail is delayed');
  expect(JSON.stringify((await status()).alerts)).toMatch(/cannot be reached: .*ECONNREFUSED/);
  await gateway.stop();

  const { env } = site;
  const [backup, restored] = [join(await directoryOf(), 'site.tgz'), await directoryOf()];
  await epm(['backup', backup], { env });
  await epm(['restore', backup], { env: { EPM_DATA: restored } });
  const names = await readdir(join(restored, 'admin'));
  expect([names.includes('browser'), names.includes('mail')]).toEqual([true, false]);

  expect(await epm(['fsck'], { env })).toMatchObject({ status: 0 });
  const [id] = await site.store.mails.ids('waiting');
  await writeFile(join(site.data, 'admin', 'mail', 'waiting', id), '{');
  expect((await epm(['fsck'], { env })).stdout).toMatch(new RegExp(`${id}.*Remove it`, 's'));
});
