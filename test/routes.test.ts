import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pino } from 'pino';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { readSettings } from '#libs/runtime';
import { startGateway } from '../dist/apps/gateway/src/index.js';
import { Desk } from './support/desk.js';
import { describeIn } from './support/environment.js';
import { beginContest, beginCourse, sittingWith } from './support/plans.js';
import { PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

const PUBLIC = [
  'GET /api/v1/openapi.json',
  'GET /healthz',
  'GET /readyz',
  'GET /login',
  'POST /login/send',
  'POST /login/cancel',
  'POST /login/confirm',
  'POST /login/resume',
  'POST /login/leave',
  'GET /user/new',
  'POST /user/new/create',
  'GET /api/clics',
  'GET /api/clics/contests',
  'GET /scoreboard/:project',
  'GET /scoreboard/:project/projector',
  'GET /scoreboard/:project/events',
];

/** Of the routes of a course or a contest, all that its students and contestants may use. */
const FOR_SOLVERS = [
  'GET /courses/:project',
  'GET /courses/:project/assignments/:sitting',
  'GET /api/v1/courses/:project/grades',
  ...['', '/submissions', '/scoreboard', '/scoreboard/projector', '/events', '/clarifications'].map(
    (page) => `GET /contests/:project${page}`,
  ),
  'POST /contests/:project/clarifications/ask',
];
const IN_COURSE = / (\/api\/v1)?\/(courses|join)\/:project|\/rejudges/;
const IN_CONTEST = /\/(contests|scoreboard)\/:project/;
const JOIN_KEY = 'a'.repeat(32);

/** What a guest may POST: they change nothing of the host's. */
const READ_ONLY_ALLOWED = ['POST /session/switch'];

/** Their parameter names an example file, which is nobody's. */
const FOR_EVERY_ACCOUNT = { 'GET /downloads/:name': { name: 'largest.py' } };

const TAKES_TOKEN = / \/(api\/|git\/|metrics$)/;
const FOR_ADMINISTRATORS = / \/(admin|api\/v1\/(status|queue|workers))(\/|$)/;
/** What any account's requests to those routes would name. */
const IN_ADMIN = { worker: 'any', rest: 'api/queues' };
const SECRET = /ADA-SECRET|ada@example\.edu/;

await describeIn('bubblewrap', 'every registered route', (sandbox) => {
  let site, gateway, routes, tokens, ada, adas, inWork, inCourse, inContest, fields;

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    await site.startMail();
    tokens = {
      ada: await site.addUser('ada'),
      bob: await site.addUser('bob'),
      guest: await site.addUser('guest'),
    };
    await site.addProblem(await sumProblem({ 'sum.md': '# ADA-SECRET' }), {
      project: 'closed',
      isPublic: false,
    });
    await site.addProblem(await sumProblem());
    const rules = [{ effect: 'allow', privileges: ['owner'], who: { account: 'ada' } }];
    await site.store.projects.writePermissions(['closed'], 'user.perm', { rules });

    gateway = await startGateway(readSettings(site.env), site.store, pino({ level: 'silent' }));
    site.url = gateway.url;
    const layers = gateway.app.getHttpAdapter().getInstance().router.stack;
    routes = layers.flatMap(({ route }) =>
      Object.keys(route?.methods ?? {}).map((method) => `${method.toUpperCase()} ${route.path}`),
    );
    await site.startWorker();

    ada = await Visitor.of(site, 'ada');
    await ada.act('/teams/create', { tid: 'hers', full_name: 'ADA-SECRET', join: 'on' });
    await ada.act('/user/profile', { full_name: 'ADA-SECRET' });
    await ada.act('/user/add-guest', { guest: 'guest' });
    await ada.act('/lists/create', { name: 'hers' });
    const text = `# ADA-SECRET\n${PYTHON_SUM}`;
    adas = [];
    for (const [project, action] of [
      ['closed', 'submit'],
      ['course', 'submit'],
      ['course', 'run'],
    ]) {
      const path = `/problems/${project}/sum`;
      await ada.open(path);
      const { id } = await ada.call(`${path}/${action}`, { language: 'python', text });
      await ada.open(`${path}/attempts/${id}/events`);
      adas.push({ project, problem: 'sum', team: 'hers', list: 'hers', name: '00-000-sum.in', id });
    }
    await ada.act('/work/create', { problem: 'own' });
    const desk = new Desk(ada, 'own');
    await desk.upload({ '00-000-own.in': 'ADA-SECRET' });
    const { id: job } = await desk.make('00-000-own.sin');
    inWork = { account: 'ada', workspace: 'own', name: '00-000-own.sin', id: job };
    for (const project of ['class', 'cup']) {
      await site.addProblem(await sumProblem(), { project, isPublic: false });
      await site.store.projects.writePermissions([project], 'user.perm', { rules });
    }
    const people = ['student', { account: 'rival', name: 'ADA-SECRET' }];
    const sittings = [sittingWith('week', ['sum'])];
    await beginCourse(site.store, 'class', { people, sittings, joinKey: JOIN_KEY });
    await beginContest(site.store, 'cup', { people, problems: ['sum'] });
    const rival = await site.addUser('rival');
    const ids = {};
    for (const project of ['class', 'cup']) {
      ids[project] = (await site.judge(rival, 'sum.py', text, { project })).id;
      await fetch(`${site.url}/api/v1/projects/${project}/rejudges`, {
        method: 'POST',
        headers: { Authorization: `Bearer ${tokens.ada}`, 'Content-Type': 'application/json' },
        body: JSON.stringify({ problem: 'sum' }),
      });
    }
    const inBoth = { participant: '2', number: '1' };
    inCourse = { ...inBoth, project: 'class', sitting: 'week', key: JOIN_KEY };
    inContest = { ...inBoth, project: 'cup', collection: 'submissions', id: ids.cup };
    const [[browser]] = await site.store.credentials.browsersOf('ada').entries();
    const [[hash]] = await site.store.credentials.tokensOf('ada').entries();
    // Whatever field a form may have names something of ada's.
    fields = {
      id: browser,
      hash,
      uid: 'ada',
      tid: 'hers',
      account: 'ada',
      member: 'ada',
      manager: 'bob',
      email: 'ada@example.edu',
    };
    Object.assign(fields, {
      guest: 'guest',
      ip: '192.0.2.1',
      key: 'wrong',
      full_name: 'changed',
      language: 'python',
      text: 'pass',
    });
  });
  afterAll(async () => {
    await gateway?.close();
    await site.close();
  });

  const guarded = () => routes.filter((route) => !PUBLIC.includes(route));

  /** In sequence, so that only the route's own check can refuse it. */
  async function send(visitor, route, given, token) {
    const inPlan = IN_COURSE.test(route) ? inCourse : IN_CONTEST.test(route) ? inContest : given;
    const values = {
      ...(FOR_EVERY_ACCOUNT[route] ?? (route.includes(':workspace') ? inWork : inPlan)),
      ...(given.key && { key: given.key }),
    };
    const [method, pattern] = route.split(' ');
    const path = pattern.replace(
      /[:*](\w+)/g,
      (_, name) =>
        values[name] ?? IN_ADMIN[name] ?? expect.unreachable(`Give :${name} a value in this test`),
    );
    const headers = token ? { Authorization: `Bearer ${token}` } : {};
    let body =
      method === 'GET'
        ? undefined
        : new URLSearchParams({ ...fields, $CONTINUE: visitor.formKey ?? '' });
    if (body && path.startsWith('/api/'))
      (body = new FormData()).set('file', new File(['pass'], 'sum.py'));
    const response = await visitor.send(
      path + (path.endsWith('/refs') ? '?service=git-upload-pack' : ''),
      { method, headers, body },
    );
    const isEndless = response.ok && IN_CONTEST.test(route) && /event(s|-feed)$/.test(route);
    return {
      status: response.status,
      location: response.headers.get('location'),
      // A contest's streams do not end.
      text: isEndless ? String(await response.body.cancel()) : await response.text(),
    };
  }

  async function adasFiles() {
    const entries = await readdir(site.data, { recursive: true, withFileTypes: true });
    const paths = entries
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name));
    const hers = paths.filter((path) => /\/(ada|hers)(\/|%40)/.test(path.slice(site.data.length)));
    return Object.fromEntries(
      await Promise.all(hers.map(async (path) => [path, await readFile(path, 'utf8')])),
    );
  }

  it('is found by this test, and answers its owner', async () => {
    expect(routes).toEqual(
      expect.arrayContaining([...PUBLIC, ...READ_ONLY_ALLOWED, 'POST /user/profile']),
    );
    for (const route of guarded().filter((found) => /^GET .*:/.test(found))) {
      expect.soft((await send(ada, route, adas[0], tokens.ada)).status, route).toBe(200);
    }
  });

  it('refuses a stranger, unless it is listed as public', async () => {
    const before = await adasFiles();
    for (const route of guarded()) {
      const { status, location } = await send(new Visitor(site), route, adas[1]);
      expect
        .soft(`${status} ${location}`, route)
        .toMatch(TAKES_TOKEN.test(route) ? /^401 / : /^303 \/login\b/);
    }
    expect(await adasFiles()).toEqual(before);
  });

  it("refuses another account whatever is not that account's own", async () => {
    const bob = await Visitor.of(site, 'bob');
    await bob.act('/teams/create', { tid: 'his', join: 'on' });
    const before = await adasFiles();
    for (const route of guarded()) {
      // A problem that is open to all hides only the attempts at it.
      for (const values of route.includes(':id') ? adas : [adas[0]]) {
        const { status, location, text } = await send(
          bob,
          route,
          { ...values, key: 'b'.repeat(32) },
          tokens.bob,
        );
        expect(text, route).not.toMatch(SECRET);
        expect.soft(`${status} ${location}`, route).not.toMatch(/^(401|409|5..) |\/login/);
        if (route.includes(':') && !FOR_EVERY_ACCOUNT[route]) expect.soft(status, route).toBe(404);
      }
    }
    for (const { id } of adas)
      expect((await bob.open(`/problems/course/sum?attempt=${id}`)).path).toBe(
        '/problems/course/sum',
      );
    expect(await adasFiles()).toEqual(before);
    expect(await (await site.get('/api/v1/account', tokens.ada)).json()).toMatchObject({
      account: 'ada',
    });
  });

  it("refuses a student or a contestant whatever is the staff's", async () => {
    const token = await site.addUser('student');
    const student = await Visitor.of(site, 'student');
    await student.act('/teams/create', { tid: 'theirs', join: 'on' });
    const ofPlans = guarded().filter(
      (route) => (IN_COURSE.test(route) || IN_CONTEST.test(route)) && !/clics|join/.test(route),
    );
    expect(ofPlans).toEqual(expect.arrayContaining(FOR_SOLVERS));
    const revisions = () =>
      Promise.all(['class', 'cup'].map(async (name) => (await site.store.plans.of(name)).revision));
    const before = await revisions();
    for (const route of ofPlans) {
      const { status } = await send(student, route, {}, token);
      if (FOR_SOLVERS.includes(route)) expect.soft(status, route).toBeLessThan(400);
      else expect.soft(status, route).toBe(404);
    }
    expect(await revisions()).toEqual(before);
  });

  it('refuses a guest every POST that is not listed', async () => {
    const guest = await Visitor.of(site, 'guest', { as: 'ada' });
    const posts = guarded().filter(
      (route) =>
        route.startsWith('POST') && !TAKES_TOKEN.test(route) && !READ_ONLY_ALLOWED.includes(route),
    );
    for (const route of posts) {
      const { status } = await send(guest, route, adas[1]);
      expect.soft(status, route).toBe(FOR_ADMINISTRATORS.test(route) ? 404 : 403);
    }
  });

  it("is not found by a student or an administrator's guest, if it is for administrators", async () => {
    const token = await site.addUser('root', true);
    const root = await Visitor.of(site, 'root');
    await root.act('/user/add-guest', { guest: 'guest' });
    const guest = await Visitor.of(site, 'guest', { as: 'root' });
    const admins = routes.filter((route) => FOR_ADMINISTRATORS.test(route));
    expect(admins).toEqual(
      expect.arrayContaining(['GET /admin/bull/*rest', 'POST /admin/cancel', 'GET /api/v1/status']),
    );
    const auditLog = () => readFile(join(site.data, 'admin', '+actions+'), 'utf8');
    const before = await auditLog();
    for (const route of admins) {
      expect((await send(ada, route, {}, tokens.ada)).status, route).toBe(404);
      expect((await send(guest, route, {}, tokens.guest)).status, route).toBe(404);
      if (/^GET (?!.*events)/.test(route))
        expect((await send(root, route, {}, token)).status, route).toBe(200);
    }
    expect(await auditLog()).toBe(before);

    const { html } = await root.open('/admin/bull');
    const files = [...html.matchAll(/(?:src|href)="(static\/[^"]+)"/g)].map(([, path]) => path);
    expect(files.length).toBeGreaterThan(2);
    for (const rest of ['', 'queue/jobs', 'api/queues?activeQueue=jobs', ...files]) {
      const path = `/admin/bull/${rest}`;
      const answers = [root, ada, guest, new Visitor(site)].map((visitor) => visitor.send(path));
      const statuses = (await Promise.all(answers)).map(({ status }) => status);
      expect(statuses, path).toEqual([200, 404, 404, 303]);
    }
    for (const method of ['PUT', 'POST', 'PATCH']) {
      const { status } = await root.send('/admin/bull/api/queues/pause', { method });
      expect(status, method).toBe(404);
    }
    expect((await root.open('/admin/bull/static/missing.js')).status).toBe(404);
  });
});
