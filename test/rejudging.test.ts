import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeIn } from './support/environment.js';
import { eventually } from './support/epm.js';
import { Host, keyOf } from './support/misjudged.js';
import { beginCourse, sittingWith } from './support/plans.js';
import { PYTHON_SUM, sumProblem } from './support/problems.js';
import { allow } from './support/school.js';
import { Site } from './support/site.js';

const REJUDGES = '/api/v1/projects/course/rejudges';

await describeIn('bubblewrap', 'rejudging by token, on two gateways', (sandbox) => {
  const tokens = {};
  let site, gateways, worker, id;

  async function call(path, { body, as = 'grace', on = 0, method = 'POST' } = {}) {
    const headers = { Authorization: `Bearer ${tokens[as]}`, 'Content-Type': 'application/json' };
    const init = { method, headers, body: body && JSON.stringify(body) };
    const response = await fetch(gateways[on].url + REJUDGES + path, init);
    const { status } = response;
    return { ...(await response.json()), status, location: response.headers.get('location') };
  }

  const until = (number, state) =>
    eventually(async () => {
      const read = await call(`/${number}`, { method: 'GET' });
      expect(read.state).toBe(state);
      return read;
    });

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    for (const uid of ['grace', 'ada', 'tim']) tokens[uid] = await site.addUser(uid);
    await site.addProblem(await sumProblem({ '01-001-sum.ftest': '10\n2\n' }), { isPublic: false });
    const rules = [allow('grace', 'owner')];
    await site.store.projects.writePermissions(['course'], 'user.perm', { rules });
    const people = ['ada', { account: 'tim', role: 'assistant' }];
    await beginCourse(site.store, 'course', { people, sittings: [sittingWith('week1', ['sum'])] });
    [worker, ...gateways] = await Promise.all([
      site.startWorker(),
      site.startGateway(),
      site.startGateway(),
    ]);
    site.url = gateways[0].url;
  });
  afterAll(() => site?.close());

  it('starts one of two at once, shows it to owners alone, and applies a mended test', async () => {
    ({ id } = await site.judge(tokens.ada, 'sum.py', PYTHON_SUM));
    await site.addProblem(await sumProblem(), { isPublic: false });
    for (const body of [{}, { problem: 7 }, { problem: 'sum', sitting: 'week1' }])
      expect(await call('', { body })).toMatchObject({
        status: 400,
        detail: expect.stringContaining('Name one thing'),
      });

    const starts = await Promise.all([
      call('', { body: { problem: 'sum' } }),
      call('', { body: { submission: id }, on: 1 }),
    ]);
    expect(starts.map(({ status, location }) => `${status} ${location}`).sort()).toEqual([
      `202 ${REJUDGES}/1`,
      `409 ${REJUDGES}/1`,
    ]);
    expect((await until(1, 'ready')).preview).toMatchObject({
      verdicts: [
        { id, before: { verdict: 'WA', version: 1 }, after: { verdict: 'AC', version: 2 } },
      ],
      grades: [{ name: 'ada', before: 0, after: 100 }],
    });
    for (const as of ['ada', 'tim']) {
      for (const path of ['', '/1'])
        expect((await call(path, { as, method: 'GET' })).status).toBe(404);
      for (const path of ['', '/1/apply', '/1/discard'])
        expect((await call(path, { as })).status).toBe(404);
    }
    expect(await site.view(tokens.ada, id)).toMatchObject({ state: 'done', verdict: 'WA' });

    expect((await call('/1/apply')).status).toBe(200);
    await until(1, 'applied');
    expect(await site.view(tokens.ada, id)).toMatchObject({ state: 'done', verdict: 'AC' });
    await eventually(async () => {
      const log = await readFile(join(site.data, 'projects/course/+actions+'), 'utf8');
      expect(log.match(/ (rejudge|submit) /g)).toEqual([' submit ', ' rejudge ']);
    });
  });

  it('takes one of an apply and a discard that come at once', async () => {
    await call('', { body: { sitting: 'week1' } });
    await until(2, 'ready');
    const [apply, discard] = await Promise.all([call('/2/apply'), call('/2/discard', { on: 1 })]);
    expect([apply.status, discard.status].sort()).toEqual([200, 409]);
    await until(2, apply.status === 200 ? 'applied' : 'discarded');
    const key = await site.store.submissionIndex.find(id);
    expect((await site.store.submissions.judgement(key)).number).toBe(apply.status === 200 ? 3 : 2);
  });

  it('finishes an apply whose gateway was killed in the middle of it', async () => {
    // Only the gateway that is to be killed may take the apply up.
    await Promise.all([worker.stop(), gateways[0].stop()]);
    const host = await Host.at(site.data);
    const submissions = await Promise.all(
      Array.from({ length: 200 }, () => host.submit('ada', { verdict: 'WA' })),
    );
    await call('', { body: { problem: 'sum' }, on: 1 });
    await host.judge();

    const applying = call('/3/apply', { on: 1 }).catch(() => undefined);
    const left = async () => (await host.store.candidates.ids(keyOf(3))).size;
    while ((await left()) > submissions.length);
    await gateways[1].stop('SIGKILL');
    await applying;
    expect(new Set(await host.marks(submissions)).size).toBe(1);

    gateways[0] = await site.startGateway();
    await until(3, 'applied');
    expect(new Set(await host.verdicts(submissions))).toEqual(new Set(['WA AC']));
    expect(new Set(await host.marks(submissions))).toEqual(new Set(['AC']));
  });
});
