import { readdir } from 'node:fs/promises';
import { Redis } from 'ioredis';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Tabs } from '../dist/apps/gateway/src/session/tabs.js';
import { PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

const SUM = '/problems/course/sum';
const SOLUTION = { language: 'python', text: PYTHON_SUM };
const from = (ip) => ({ 'X-Forwarded-For': ip });

let site, redis, second;
const nameOf = async (uid) => (await site.store.users.find(uid)).full_name;

beforeAll(async () => {
  site = await Site.create({ EPM_TRUST_PROXY: 'loopback' });
  redis = new Redis({ path: site.redis.url.slice('unix://'.length) });
  await site.startMail();
  await site.addProblem(await sumProblem());
  await site.addProblem(await sumProblem(), { project: 'other' });
  await site.startGateway();
  second = await site.startGateway();
});
afterAll(async () => {
  redis.disconnect();
  await site.close();
});

it("keeps a proxy's idle connection for longer than the ten minutes that a proxy may", async () => {
  const { headers } = await site.get('/healthz');
  expect(Number(/timeout=(\d+)/.exec(headers.get('Keep-Alive'))[1])).toBeGreaterThan(600);
});

it('lets any gateway serve any request of a session', async () => {
  const visitor = await Visitor.of(site, 'roamer');
  await visitor.open('/user');
  visitor.url = second.url;
  expect((await visitor.post('/user/profile', { full_name: 'Ro' })).text).toContain(
    'Your profile is saved',
  );
});

it('refuses a session from another IP address, unless its ticket signs it in again', async () => {
  const visitor = await Visitor.of(site, 'mover', { headers: from('192.0.2.1') });
  await visitor.open('/user');
  const stolen = Object.assign(visitor.copy('session'), { headers: from('192.0.2.66') });
  expect((await stolen.open('/user')).path).toContain('/login');

  const session = visitor.cookies.get('epm_session');
  visitor.headers = from('2001:db8::7');
  const { text } = await visitor.post('/user/profile', { full_name: 'Mo' });
  expect(text).toMatch(/Your profile is saved.*2001:db8::7/);
  expect(visitor.cookies.get('epm_session')).not.toBe(session);

  expect((await visitor.post('/user/remove-ip', { ip: '192.0.2.1' })).text).not.toContain(
    '192.0.2.1',
  );
  expect((await visitor.post('/user/remove-ip', { ip: '2001:db8::7' })).path).toContain('/login');
});

it.each([
  ['the check is off', { EPM_CHECK_IP: 'off' }],
  ['no proxy is trusted, so that the header means nothing', { EPM_TRUST_PROXY: '' }],
])('keeps a session whose forwarded address changes where %s', async (_, env) => {
  const { url } = await site.startGateway(env);
  const visitor = await Visitor.of(site, 'steady', { url, headers: from('192.0.2.1') });
  const moved = Object.assign(visitor.copy('session'), { headers: from('192.0.2.2') });
  expect((await moved.open('/user')).path).toBe('/user');
});

it('takes a POST only for the page that its tab shows', async () => {
  const visitor = await Visitor.of(site, 'pager');
  await visitor.open('/teams');
  expect((await visitor.post('/user/profile', { full_name: 'x' })).status).toBe(409);
  await visitor.open(SUM);
  expect(await visitor.call('/problems/other/sum/submit', SOLUTION)).toMatchObject({
    status: 409,
    type: 'urn:epm:orphaned',
  });
  expect(await nameOf('pager')).toBe('');
});

it('keeps the main tab and each problem in a sequence of its own', async () => {
  const main = await Visitor.of(site, 'juggler');
  const [one, other] = [main.copy(), main.copy()];
  await main.open('/user');
  await one.open(SUM);
  await other.open('/problems/other/sum');
  const ids = [one.id];
  for (let step = 0; step < 3; step++) {
    expect((await one.call(`${SUM}/run`, SOLUTION)).status).toBe(200);
    ids.push(one.id);
  }
  expect(new Set(ids).size).toBe(4);
  expect((await one.call(`${SUM}/run`, { language: 'python', text: ' ' })).detail).toContain(
    'editor is empty',
  );
  expect((await one.call(`${SUM}/run`, SOLUTION)).status).toBe(200);
  expect((await other.call('/problems/other/sum/run', SOLUTION)).status).toBe(200);
  expect((await main.post('/user/profile', { full_name: 'Jo' })).status).toBe(200);

  for (const $ID of [ids[1], '', 'f'.repeat(32), undefined]) {
    expect((await one.call(`${SUM}/submit`, { ...SOLUTION, $ID, $CONTINUE: 'wrong' })).status).toBe(
      409,
    );
  }
});

it('acts once on a request that comes twice, to either gateway, and orphans nothing', async () => {
  const visitor = await Visitor.of(site, 'doubler');
  await visitor.open(SUM);
  const twins = [site.url, second.url, site.url].map((url) =>
    Object.assign(visitor.copy(), { url, id: visitor.id }),
  );
  const answers = await Promise.all(twins.map((twin) => twin.call(`${SUM}/submit`, SOLUTION)));
  answers.push(await visitor.call(`${SUM}/submit`, SOLUTION));
  expect(await readdir(site.pathOf('doubler', ''))).toEqual([
    ...new Set(answers.map(({ id }) => id)),
  ]);
  expect((await twins[1].call(`${SUM}/run`, SOLUTION)).status).toBe(200);

  await visitor.open('/user');
  const $ID = visitor.id;
  const pages = [
    await visitor.post('/user/add-token', { $ID }),
    await visitor.post('/user/add-token', { $ID }),
  ];
  expect(new Set(pages.map(({ text }) => /epm_\w+/.exec(text)[0])).size).toBe(1);
});

it('takes a second form from a page for as long as its first is unanswered', async () => {
  const tabs = new Tabs({ redis, prefix: 'test' });
  const place = { owner: 'browser', tab: 'main', page: '/user' };
  const first = await tabs.open(place);
  const next = await tabs.advance(place, first);
  expect(await tabs.advance(place, first)).toBe(next);
  await tabs.noteAnswered(place, first);
  expect(await tabs.advance(place, first)).toBeNull();
  await tabs.advance(place, next);
  await tabs.open(place);
  expect(await tabs.advance(place, next)).toBeNull();
});

it.each([
  { 'Sec-Fetch-Site': 'cross-site' },
  { 'Sec-Fetch-Site': 'same-site' },
  { Origin: 'http://evil.example' },
  { Origin: 'null' },
])('ignores a form from another site: %j', async (headers) => {
  const visitor = await Visitor.of(site, 'target');
  await visitor.open('/user');
  visitor.headers = headers;
  for (const path of ['/user/profile', '/login/leave']) {
    expect((await visitor.post(path, { full_name: 'x' })).status).toBe(403);
  }
  expect(await nameOf('target')).toBe('');
});

it('loses only the sequence when Redis is wiped, and submits a repeat no second time', async () => {
  const visitor = await Visitor.of(site, 'survivor');
  await visitor.open(SUM);
  const $ID = visitor.id;
  const { id } = await visitor.call(`${SUM}/submit`, SOLUTION);
  await redis.flushall();
  expect((await visitor.call(`${SUM}/submit`, { ...SOLUTION, $ID })).status).toBe(409);
  expect(
    await visitor.call(`${SUM}/submit`, { ...SOLUTION, $ID, $CONTINUE: visitor.formKey }),
  ).toEqual({ status: 200, id });
});

it('says so on a page while Redis is away', async () => {
  const { url } = await site.startGateway({ EPM_REDIS_URL: `unix://${site.data}/no-such-socket` });
  expect(await new Visitor(site, { url }).open('/login')).toMatchObject({
    status: 503,
    text: expect.stringContaining('Back in a moment'),
  });
});

it("limits an account's submits from a page, and says when to retry", async () => {
  const { url } = await site.startGateway({ EPM_SUBMIT_RATE: '1' });
  const visitor = await Visitor.of(site, 'hasty', { url });
  await visitor.open(SUM);
  expect((await visitor.call(`${SUM}/submit`, SOLUTION)).status).toBe(200);
  expect(await visitor.call(`${SUM}/submit`, SOLUTION)).toMatchObject({
    status: 429,
    detail: expect.stringMatching(/Try again in \d+ s/),
  });
  expect((await visitor.call(`${SUM}/run`, SOLUTION)).status).toBe(200);
});

it('sends no form as another person than the one who filled it in', async () => {
  const visitor = await Visitor.of(site, 'second');
  await visitor.open('/user');
  const { status, text } = await visitor.post('/user/profile', {
    full_name: 'x',
    $AS: 'first:first',
  });
  expect([status, text.includes('Continue here'), await nameOf('second')]).toEqual([
    409,
    false,
    '',
  ]);
});
