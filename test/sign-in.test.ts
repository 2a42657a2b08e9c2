import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

const DAY_MS = 24 * 3600_000;

let site, gateway;
const admin = (...path) => join(site.data, 'admin', ...path);
const read = (...path) => readFile(admin(...path), 'utf8');

async function ticketsOf(email) {
  const names = await readdir(admin('browser'));
  const all = await Promise.all(
    names.map(async (name) => ({ name, line: await read('browser', name) })),
  );
  return all.filter(({ line }) => line.includes(` ${email} `));
}

async function expireTicketsOf(email) {
  for (const { name, line } of await ticketsOf(email)) {
    await writeFile(admin('browser', name), line.replace(/ 2\d{3}-/, ' 2001-'));
  }
}

beforeAll(async () => {
  site = await Site.create();
  await site.startMail();
  gateway = await site.startGateway();
});
afterAll(() => site.close());

it('answers alike for an address with an account and one without', async () => {
  await site.addUser('known');
  const answers = [];
  for (const name of ['known', 'other', 'noteam:known']) {
    const visitor = new Visitor(site);
    const sent = await visitor.post('/login/send', { name: `${name}@example.edu` });
    const wrong = await visitor.post('/login/confirm', { number: '1' });
    const mail = site.mail.mails.at(-1);
    answers.push(
      [sent.status, sent.text, wrong.text, mail.text].join().replace(/known|other|\d{8}/g, ''),
    );
    expect(sent.html).not.toContain(site.mail.numberFor(mail.to));
  }
  expect(new Set(answers).size).toBe(1);
});

it("matches an address in any case and with stray spaces, and writes the manual's files", async () => {
  await site.addUser('ada');
  const visitor = new Visitor(site, {
    headers: { 'User-Agent': 'Mozilla/5.0 (X11; Linux)  Gecko/1 Firefox/130' },
  });
  expect((await visitor.signIn(' ADA@Example.EDU\t')).path).toBe('/');
  expect(await read('users', 'ada', 'ada.login')).toMatch(
    /^\S+[-+]\d\d:\d\d ada@example.edu 127.0.0.1 Mozilla\/5.0;Gecko\/1;Firefox\/130\n$/,
  );
  expect(await read('email', 'ada%40example.edu')).toMatch(/^ada 0 \S+\n$/);
  const [ticket, ...others] = await ticketsOf('ada@example.edu');
  expect([ticket.line, others]).toEqual([expect.stringMatching(/^a - ada@example.edu /), []]);
  expect(JSON.stringify(ticket)).not.toContain(visitor.cookies.get('epm_ticket'));
});

it.each([
  '',
  'ada',
  'a b@example.edu',
  'a@example.edu, b@example.edu',
  'a@example.edu\r\nBcc: b@example.edu',
  '../x:a@example.edu',
])('refuses the login name %j with the cause, and mails nothing', async (name) => {
  const sent = site.mail.mails.length;
  expect((await new Visitor(site).post('/login/send', { name })).text).toMatch(
    /is not an email address|cannot name a team/,
  );
  expect(site.mail.mails).toHaveLength(sent);
});

it('allows a number five tries, however many come at once', async () => {
  const visitor = new Visitor(site);
  await visitor.post('/login/send', { name: 'guess@example.edu' });
  const answers = await Promise.all(
    Array.from({ length: 12 }, (_, n) =>
      visitor.copy().post('/login/confirm', { number: String(n) }),
    ),
  );
  expect(answers.filter(({ text }) => /tr(y|ies) left|the last try/.test(text))).toHaveLength(5);
  const late = await visitor.post('/login/confirm', {
    number: site.mail.numberFor('guess@example.edu'),
  });
  expect(late.text).toContain('expired or been used');
});

it('takes a number once, only in time, and only in the browser that asked for it', async () => {
  const [asker, other] = [new Visitor(site), new Visitor(site)];
  await other.post('/login/send', { name: 'once@example.edu' });
  await asker.post('/login/send', { name: 'once@example.edu' });
  const number = site.mail.numberFor('once@example.edu');
  expect((await other.post('/login/confirm', { number })).text).toContain('not the number');
  const replay = asker.copy();
  expect(
    (await asker.post('/login/confirm', { number: ` ${number.slice(0, 4)} ${number.slice(4)}` }))
      .path,
  ).toBe('/user/new');
  expect((await replay.post('/login/confirm', { number })).text).toContain('expired or been used');

  // This ends the browser's earlier number, so only the asker's confirmed ticket is left of once@.
  await other.post('/login/send', { name: 'late@example.edu' });
  await expireTicketsOf('late@example.edu');
  expect(
    (await other.post('/login/confirm', { number: site.mail.numberFor('late@example.edu') })).text,
  ).toContain('expired');
  await site.store.tickets.removeExpired();
  expect(
    [await ticketsOf('late@example.edu'), await ticketsOf('once@example.edu')].map(
      ({ length }) => length,
    ),
  ).toEqual([0, 1]);
});

it('lets no ticket that awaits its number stand for a confirmed one', async () => {
  await site.addUser('victim');
  for (const name of ['victim@example.edu', 'unconfirmed@example.edu']) {
    const visitor = new Visitor(site);
    await visitor.post('/login/send', { name });
    visitor.cookies.set('epm_ticket', visitor.cookies.get('epm_confirm'));
    expect((await visitor.open('/')).path).toBe('/login');
    await visitor.post('/user/new/create', { uid: 'intruder' });
  }
  expect(await site.store.users.find('intruder')).toBeNull();
});

it('limits mail by address and not by IP address, and sends one for a double click', async () => {
  const send = (name, nonce) => new Visitor(site).post('/login/send', { name, nonce });
  await Promise.all([1, 2, 3].map(() => send('busy@example.edu', 'a'.repeat(32))));
  expect(site.mail.to('busy@example.edu')).toHaveLength(1);
  for (let mails = 1; mails < 5; mails++) await send('busy@example.edu');
  expect((await send('Busy@example.edu')).text).toMatch(/Try again in 15 minutes/);
  expect(site.mail.to('busy@example.edu')).toHaveLength(5);

  const classAnswers = await Promise.all(
    Array.from({ length: 40 }, (_, n) => send(`student${n}@example.edu`)),
  );
  expect(classAnswers.filter(({ text }) => !text.includes('Check your mail'))).toEqual([]);
});

it('replaces a ticket at each use, and gives each sign-in a new session ID', async () => {
  const planted = new Visitor(site);
  planted.cookies.set('epm_session', 'f'.repeat(32));
  await site.addUser('turner');
  await planted.signIn('turner@example.edu');
  const [returning, thief] = [planted.copy('ticket'), planted.copy('ticket')];
  expect((await returning.open('/user')).path).toBe('/user');
  for (const name of ['epm_session', 'epm_ticket']) {
    expect(
      new Set(['f'.repeat(32), planted.cookies.get(name), returning.cookies.get(name)]).size,
    ).toBe(3);
  }
  expect((await thief.open('/user')).path).toBe('/login?next=%2Fuser');
  expect((await read('users', 'turner', 'turner.login')).trim().split('\n')).toHaveLength(2);
});

it('signs in automatically for 2 days, then 7, then 30 each time', async () => {
  const email = 'periods@example.edu';
  const file = admin('email', 'periods%40example.edu');
  await site.addUser('periods');
  const days = [];
  for (let period = 0; period < 4; period++) {
    // In the manual's own form of time.
    await writeFile(
      file,
      (await readFile(file, 'utf8')).replace(/\S+\n/, '2020-08-02T10:00:00EDT\n'),
    );
    const visitor = await Visitor.of(site, 'periods');
    const expiry = (await ticketsOf(email)).map(({ line }) => Date.parse(line.split(' ')[4]));
    days.push(Math.round((Math.max(...expiry) - Date.now()) / DAY_MS));
    await expireTicketsOf(email);
    expect((await visitor.copy('ticket').open('/')).path).toBe('/login');
  }
  expect(days).toEqual([2, 7, 30, 30]);
});

it('signs out for good', async () => {
  const visitor = await Visitor.of(site, 'leaver');
  const kept = visitor.copy();
  expect((await visitor.post('/login/leave')).text).toContain('You are signed out');
  expect([...visitor.cookies.keys()]).toEqual([]);
  expect((await kept.open('/')).path).toBe('/login');
});

it('obeys +blocking+ as an editor saved it, also for a ticket, and fails closed on a broken one', async () => {
  const earlier = await Visitor.of(site, 'banned');
  const send = (name) => new Visitor(site).post('/login/send', { name });
  await writeFile(
    admin('+blocking+'),
    '\ufeff# Ours only\r\n- banned@.*\r\n\r\n+ .*@Example\\.edu \r\n- .*\r\n',
  );
  expect((await send('fine@example.edu')).text).toContain('Check your mail');
  for (const name of ['BANNED@example.edu', 'fine@example.edu.example.org']) {
    expect((await send(name)).text).toContain('does not accept the address');
  }
  expect((await earlier.copy('ticket').open('/')).path).toBe('/login');

  await writeFile(admin('+blocking+'), '- (');
  expect((await send('fine@example.edu')).status).toBe(500);
  expect((await gateway.logged('request failed')).err.message).toContain('+blocking+, line 1');
  await rm(admin('+blocking+'));
});

it('shows and logs a refused address, and does not count that against it', async () => {
  const visitor = new Visitor(site);
  site.mail.refusal = () => '552 5.2.2 mailbox is full';
  for (let tries = 0; tries < 6; tries++) {
    expect((await visitor.post('/login/send', { name: 'full@example.edu' })).text).toMatch(
      /refuses the address full@example.edu.*Sign in/,
    );
  }
  site.mail.refusal = null;
  expect((await gateway.logged('the mail server refuses an address')).cause).toContain(
    'mailbox is full',
  );
  expect((await visitor.signIn('full@example.edu')).path).toBe('/user/new');
});

it('with no mail server, puts the number in the outbox and the console, and not in the page', async () => {
  const offline = await site.startGateway({ EPM_SMTP_URL: '' });
  const visitor = new Visitor(site, { url: offline.url });
  const { html } = await visitor.post('/login/send', { name: 'local@example.edu' });
  const [file] = await readdir(admin('outbox'));
  const [, number] = /^Subject: (\d{8})/m.exec(await read('outbox', file));
  expect(html).not.toContain(number);
  await offline.logged(
    `Mail to local@example.edu, unsent without EPM_SMTP_URL: ${number} is your EPM confirmation number`,
  );
  expect((await visitor.post('/login/confirm', { number })).path).toBe('/user/new');
});

it('takes links from EPM_URL, and guards its cookies, with Secure under HTTPS', async () => {
  const { url } = await site.startGateway({ EPM_URL: 'https://judge.example.edu/' });
  const headers = {
    Host: 'evil.example',
    'X-Forwarded-Host': 'evil.example',
    'Content-Type': 'application/x-www-form-urlencoded',
  };
  await new Promise((done) =>
    request(`${url}/login/send`, { method: 'POST', headers }, (response) =>
      done(response.resume()),
    ).end('name=host@example.edu'),
  );
  expect(site.mail.to('host@example.edu')[0].text).toContain('https://judge.example.edu/login\n');

  await site.addUser('secure');
  for (const [visitor, secure] of [
    [new Visitor(site, { url }), true],
    [new Visitor(site), false],
  ]) {
    await visitor.post('/login/send', { name: 'secure@example.edu' });
    const body = new URLSearchParams({ number: site.mail.numberFor('secure@example.edu') });
    const cookies = (
      await visitor.send('/login/confirm', { method: 'POST', body })
    ).headers.getSetCookie();
    expect(cookies.join()).toMatch(/epm_ticket=\w.*epm_session=\w/);
    for (const cookie of cookies) {
      expect([/HttpOnly/, /SameSite=Lax/, /; Secure/].map((flag) => flag.test(cookie))).toEqual([
        true,
        true,
        secure,
      ]);
    }
  }
});

it.each(['//evil.example', 'https://evil.example', '/\\evil.example', '/\t/evil.example'])(
  'does not go on to %j after a sign-in',
  async (next) => {
    const visitor = await Visitor.of(site, `goer${next.length}x${next.charCodeAt(1)}`);
    expect(
      (await visitor.send(`/login?next=${encodeURIComponent(next)}`)).headers.get('location'),
    ).toBe('/');
  },
);

it('makes one account when two gateways race for a name or an address', async () => {
  const urls = [site.url, (await site.startGateway()).url];
  async function race(entrants) {
    const visitors = urls.map((url) => new Visitor(site, { url }));
    for (const [index, { email }] of entrants.entries()) await visitors[index].signIn(email);
    const answers = await Promise.all(
      entrants.map(({ uid }, index) => visitors[index].post('/user/new/create', { uid })),
    );
    expect(answers.filter(({ status }) => status === 500)).toEqual([]);
    const made = await Promise.all(entrants.map(({ uid }) => site.store.users.find(uid)));
    expect(made.filter(Boolean)).toHaveLength(1);
  }
  for (let round = 0; round < 3; round++) {
    await race([
      { uid: `same${round}`, email: `a${round}@example.edu` },
      { uid: `SAME${round}`, email: `b${round}@example.edu` },
    ]);
    await race([
      { uid: `left${round}`, email: `c${round}@example.edu` },
      { uid: `right${round}`, email: `c${round}@example.edu` },
    ]);
  }
});

it('gives a ticket whose answer never arrived, or that several tabs sent, one and the same session', async () => {
  const { cookies } = (await Visitor.of(site, 'restorer')).copy('ticket');
  const tab = (headers) =>
    Object.assign(new Visitor(site, { headers }), { cookies: new Map(cookies) });
  await tab().send('/user');
  expect((await tab({ 'User-Agent': 'another' }).open('/user')).path).toContain('/login');
  const tabs = [tab(), tab(), tab()];
  await Promise.all(tabs.map((one) => one.send('/user')));
  expect(new Set(tabs.map((one) => one.cookies.get('epm_session'))).size).toBe(1);
  expect((await tabs[0].open('/login')).path).toBe('/');
  expect((await tab().open('/user')).path).toContain('/login');
});
