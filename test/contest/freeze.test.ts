import { pino } from 'pino';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { readSettings } from '#libs/runtime';
import { startGateway } from '../../dist/apps/gateway/src/index.js';
import { rejudgeAs } from '../support/contest.js';
import { describeIn } from '../support/environment.js';
import { eventually } from '../support/epm.js';
import { beginContest, change, MINUTE, storeSubmission, timeIn } from '../support/plans.js';
import { PYTHON_SUM, sumProblem } from '../support/problems.js';
import { allow } from '../support/school.js';
import { Site } from '../support/site.js';
import { Visitor } from '../support/visitor.js';

const COLLECTIONS = ['scoreboard', 'state', 'submissions', 'judgements', 'runs', 'awards', 'teams'];
/** Whatever a page could be asked to show more by. */
const QUERIES = [
  'stream=false',
  'stream=false&view=jury&account=ada&team=ada&verdict=AC&filter=submit',
];
/** What differs between any two requests. */
const NOISE = [
  /"requestId":"[^"]*"|(?<=Request ID.{0,40})[\w-]{16,}/gi,
  /(?<=((\$ID|nonce)" value="|(sequenceId|styleNonce)&quot;:&quot;))\w+/g,
  /nowMs(&quot;|"):\d+|Ends in [\d:]+/g,
  /^\{"time":"[^"]*","contest_time":"[^"]*"/,
];

await describeIn('bubblewrap', 'a frozen contest', (sandbox) => {
  const [tokens, visitors, aborting] = [{}, {}, new AbortController()];
  let site, gateway, patterns;

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    await site.startMail();
    for (const uid of ['ada', 'bob', 'eve', 'gus', 'grace']) tokens[uid] = await site.addUser(uid);
    await site.addProblem(await sumProblem(), { project: 'cup' });
    // Not even such a rule may show a rival's results.
    const rules = [allow('grace', 'owner'), allow('*', 'view', 'view-submissions', 'pull-all')];
    await site.store.projects.writePermissions(['cup'], 'user.perm', { rules });
    await beginContest(site.store, 'cup', {
      ...{ people: ['ada', 'bob'], problems: ['sum'], isPublic: true },
      ...{ opens: timeIn(-60 * MINUTE), closes: timeIn(30 * MINUTE), freezeMinutes: 60 },
    });
    gateway = await startGateway(readSettings(site.env), site.store, pino({ level: 'silent' }));
    site.url = gateway.url;
    const layers = gateway.app.getHttpAdapter().getInstance().router.stack;
    patterns = layers.flatMap(({ route }) => (route?.methods.get ? route.path : []));

    for (const uid of ['bob', 'eve', 'grace']) visitors[uid] = await Visitor.of(site, uid);
    await visitors.grace.act('/user/add-guest', { guest: 'gus' });
    visitors.gus = await Visitor.of(site, 'gus', { as: 'grace' });
    visitors.stranger = new Visitor(site);
  });
  afterAll(async () => {
    aborting.abort();
    await gateway?.close();
    await site.close();
  });

  function pathsTo(id) {
    const values = { project: 'cup', problem: 'sum', account: 'ada', workspace: 'sum@cup', id };
    const paths = patterns
      // These say the same of every contest, and at length.
      .filter((pattern) => !/^\/(help|guide|downloads|admin|api\/v1\/openapi)/.test(pattern))
      .flatMap((pattern) => COLLECTIONS.map((name) => pattern.replace(':collection', name)))
      .map((pattern) => pattern.replace(/[:*](\w+)/g, (_, name) => values[name] ?? '1'));
    return [...new Set(paths)].flatMap((path) =>
      (/cup|^\/view/.test(path) ? QUERIES : QUERIES.slice(0, 1)).map(
        (query, index) => `${path}?${query}${index > 0 ? `&attempt=${id}` : ''}`,
      ),
    );
  }

  async function answersTo(who, paths) {
    const headers = tokens[who] ? { Authorization: `Bearer ${tokens[who]}` } : {};
    const answers = paths.map(async (path) => {
      // A copy, so that no page's notice is carried on to another.
      const response = await visitors[who].copy().send(path, { headers });
      const text = NOISE.reduce((left, noise) => left.replace(noise, ''), await response.text());
      return [path, `${response.status} ${response.headers.get('location')} ${text}`];
    });
    return Object.fromEntries(await Promise.all(answers));
  }

  /** The events of a stream as they come, without those that only tell the time. */
  async function listen(who, path, more) {
    const headers = { Accept: 'text/event-stream', ...more };
    const { body } = await visitors[who].send(path, { headers, signal: aborting.signal });
    const stream = { text: '', isOver: false };
    const reading = async () => {
      for await (const chunk of body.pipeThrough(new TextDecoderStream())) stream.text += chunk;
    };
    reading()
      .catch(() => undefined)
      .finally(() => (stream.isOver = true));
    stream.events = () =>
      [...stream.text.matchAll(/^data: (.*)\n/gm)]
        .map(([, data]) => JSON.parse(data))
        .filter((event) => !event.nowMs);
    await eventually(() => expect(stream.text).toContain('"spot"'));
    return stream;
  }

  const store = (account, result) =>
    storeSubmission(site.store, { project: 'cup', problem: 'sum', account }, result);

  it("answers a rival, a visitor, the jury's guest and a stranger alike, whatever the verdict", async () => {
    const id = await site.submit(tokens.ada, 'sum.py', PYTHON_SUM, { project: 'cup' });
    const paths = pathsTo(id);
    const others = ['bob', 'eve', 'gus', 'stranger'];
    // Some pages give whoever opens them a workspace, which others then list.
    for (const who of ['bob', 'eve']) await answersTo(who, paths);
    const before = {};
    for (const who of others) before[who] = await answersTo(who, paths);
    expect(before.bob['/contests/cup/scoreboard?stream=false']).toMatch(/^200 .*epm-frozen/);
    const expectNoChange = async () => {
      for (const who of others) {
        const after = await answersTo(who, paths);
        for (const path of paths)
          expect.soft(after[path], `${who} ${path}`).toBe(before[who][path]);
      }
    };

    await site.startWorker();
    expect(await site.result(tokens.ada, id)).toMatchObject({ verdict: 'AC', tests: [] });
    await eventually(async () =>
      expect((await visitors.grace.open('/contests/cup/scoreboard')).html).toContain(
        'epm-first epm-secret',
      ),
    );
    await expectNoChange();
    await rejudgeAs(site.store, { project: 'cup', problem: 'sum', account: 'ada', id }, 'WA');
    await expectNoChange();
  }, 300_000);

  it('sends no event for a frozen verdict, and all viewers the one row that a submission changes', async () => {
    const waiting = await store('ada', {});
    const jury = await listen('grace', '/contests/cup/events?view=jury');
    const streams = [
      await listen('bob', '/contests/cup/events?view=jury'),
      await listen('grace', '/contests/cup/events?view=projector'),
      await listen('stranger', '/scoreboard/cup/events'),
    ];
    const known = streams.map((stream) => stream.events().length);
    const question = { id: 'q', from: '1', to: null, replyTo: null, problem: null, text: 'Why?' };
    await change(site.store, 'cup', { type: 'message', message: question });
    await rejudgeAs(site.store, waiting, 'AC');
    await eventually(() => expect(jury.text).toContain('epm-first'));

    await store('ada', { verdict: 'WA' });
    const news = () => streams.map((stream, index) => stream.events().slice(known[index]));
    await eventually(() => expect(news().map(({ length }) => length)).not.toContain(0));
    const patch = { board: { rows: { 1: expect.stringMatching(/epm-frozen.*3 tries/) } } };
    expect(news()).toEqual([[patch], [patch], [patch]]);
  });

  it('sends the board to a viewer who comes back only if it has changed', async () => {
    const first = await listen('stranger', '/scoreboard/cup/events');
    const headers = { 'Last-Event-ID': /^id: (.*)/m.exec(first.text)[1] };
    const boards = async () =>
      (await listen('stranger', '/scoreboard/cup/events', headers))
        .events()
        .filter(({ board }) => board);
    expect(await boards()).toEqual([]);
    await store('bob', { verdict: 'AC' });
    expect(await boards()).toMatchObject([
      { board: { rows: { 2: expect.stringContaining('Frozen') } } },
    ]);
  });

  it('shuts strangers out as soon as it is not public', async () => {
    const stream = await listen('stranger', '/scoreboard/cup/events');
    const { settings } = await site.store.plans.of('cup');
    await change(site.store, 'cup', {
      type: 'settings',
      settings: { ...settings, isPublic: false },
    });
    await eventually(() => expect(stream.isOver).toBe(true), 40_000);
    for (const page of ['', '/projector', '/events'])
      expect((await visitors.stranger.open(`/scoreboard/cup${page}`)).status).toBe(404);
    expect((await visitors.eve.open('/contests/cup/scoreboard')).status).toBe(404);
  });
});
