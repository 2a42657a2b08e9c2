import { readdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeIn } from './support/environment.js';
import { cSum, HIDDEN_ANSWER, PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';

const LEAKY = cSum({
  each: 'if (a > 99) { fprintf(stderr, "%lld", a); printf("%lld\\n", a); return a % 100; }',
});

async function expectProblem(response, status, detail = /./) {
  expect(response.status).toBe(status);
  expect(response.headers.get('content-type')).toContain('application/problem+json');
  expect(await response.json()).toMatchObject({
    status,
    detail: expect.stringMatching(detail),
    requestId: response.headers.get('x-request-id'),
  });
}

await describeIn('bubblewrap', 'the API', (sandbox) => {
  let site, gateway, worker, ada, bob, admin;
  const permit = (project, file, rules) =>
    writeFile(join(site.data, 'projects', project, file), JSON.stringify({ rules }));
  const allow = (account, ...privileges) => ({ effect: 'allow', privileges, who: { account } });

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    [ada, bob, admin] = [
      await site.addUser('ada'),
      await site.addUser('bob'),
      await site.addUser('head', true),
    ];
    await site.addProblem(await sumProblem());
    await site.addProblem(await sumProblem(), { project: 'exam', isPublic: false });
    [gateway, worker] = await Promise.all([site.startGateway(), site.startWorker()]);
  });
  afterAll(() => site.close());

  it("judges a submission and leaves each test's files on the data volume", async () => {
    const response = await site.post(ada, 'Sum.py', PYTHON_SUM);
    const { id } = await response.json();
    expect([response.status, response.headers.get('location')]).toEqual([
      202,
      `/api/v1/submissions/${id}`,
    ]);
    const result = await site.result(ada, id);
    expect(result).toMatchObject({
      id,
      verdict: 'AC',
      score: 'Completely Correct',
      firstFailed: null,
      message: '',
      sandbox,
    });
    expect(result.tests.map(({ name }) => name)).toEqual([
      '00-000-sum',
      '01-000-sum',
      '01-001-sum',
    ]);

    const file = (...path) => readFile(site.pathOf('ada', id, ...path), 'utf8');
    expect(await file('Sum.py')).toBe(PYTHON_SUM);
    expect(await file('1', '01-000-sum.sout')).toBe(`${HIDDEN_ANSWER}\n`);
    expect(await file('1', '01-000-sum.fout')).toBe(`${HIDDEN_ANSWER}\n`);
    expect(await file('1', '01-000-sum.score')).toBe('Completely Correct\n');
    expect(await file('1', 'submit-sum.rout')).toMatch(
      /^Run-File: submit-sum.run\nStart-Time: \S+[-+]\d\d:\d\d\n(0\S+ .*Completely Correct\n){3}Score: Completely Correct\nMaximum-Solution-Time: \S+\nRun-Real-Time: \S+\n$/,
    );

    const requestId = response.headers.get('x-request-id');
    expect(await worker.logged('judgement recorded')).toMatchObject({
      requestId,
      jobId: `${id}-1`,
    });
    expect(gateway.logs()).toContainEqual(expect.objectContaining({ requestId, jobId: `${id}-1` }));
    expect(gateway.stderr).not.toContain(ada);
  });

  it('shows of a hidden test only its verdict, time and whole megabytes', async () => {
    const result = await site.judge(ada, 'leaky.c', LEAKY);
    expect(result).toMatchObject({
      verdict: 'RTE',
      score: 'Run-Time Error',
      firstFailed: '01-000-sum',
    });
    expect(Object.keys(result.tests[1]).sort()).toEqual([
      'cpuMs',
      'memoryKb',
      'name',
      'sample',
      'score',
      'verdict',
      'wallMs',
    ]);
    expect(result.tests[1].memoryKb % 1024).toBe(0);
    expect(JSON.stringify(result.tests)).not.toContain('Exit Code');
    expect(await readFile(site.pathOf('ada', result.id, '1', 'submit-sum.rout'), 'utf8')).toContain(
      'First-Failed-Test-Case: 01-000-sum',
    );

    const full = { score: 'Command Failed with Exit Code 1', tests: [{}, { stderr: '70001' }] };
    expect(await site.view(admin, result.id)).toMatchObject(full);
    await permit('course', 'ada.perm', [allow('ada', 'first-failed')]);
    expect(await site.view(ada, result.id)).toMatchObject(full);
    await permit('course', 'ada.perm', []);
  });

  it("shows a sample's difference and standard error", async () => {
    const { tests } = await site.judge(
      ada,
      'sum.py',
      'import sys\nprint(4)\nprint("hm", file=sys.stderr)',
      { run: 'sample' },
    );
    expect(tests).toMatchObject([
      { stderr: 'hm\n', difference: { output: { token: '4' }, test: { token: '3' } } },
    ]);
  });

  it("keeps a judge program's words from the student", async () => {
    const generator = 'import sys\nsys.exit(sys.stdin.read() + "SEED")';
    await site.addProblem(await sumProblem({ '+sources+/generate-sum.py': generator }), {
      project: 'broken',
    });
    const result = await site.judge(ada, 'sum.py', PYTHON_SUM, { project: 'broken' });
    expect(result).toMatchObject({
      verdict: 'JE',
      message: expect.stringContaining('generator failed'),
    });
    expect(JSON.stringify(result)).not.toContain('SEED');
    expect((await site.view(admin, result.id)).detail).toContain('SEED');
    expect(await worker.logged('judge error')).toMatchObject({ project: 'broken', problem: 'sum' });
  });

  it('makes one submission of a repeated Idempotency-Key, for each account', async () => {
    const other = await site.startGateway();
    const urls = [site.url, other.url, site.url, other.url];
    const ids = await Promise.all(
      urls.map((url) => site.submit(bob, 'sum.py', PYTHON_SUM, { key: 'k', url })),
    );
    expect(new Set(ids).size).toBe(1);
    await site.result(bob, ids[0]);
    expect(await site.submit(bob, 'sum.c', 'other', { key: 'k' })).toBe(ids[0]);
    expect(await readdir(site.pathOf('bob', ''))).toEqual([ids[0]]);
    expect((await readdir(site.pathOf('bob', ids[0]))).sort()).toEqual([
      '+submission+',
      '1',
      'sum.py',
    ]);
    expect(await site.submit(ada, 'sum.py', PYTHON_SUM, { key: 'k' })).not.toBe(ids[0]);
  });

  it.each([
    ['sum.c', '', 400, /sum.c is empty/],
    ['sum.c', '\ufeff \r\n', 400, /sum.c is empty/],
    ['sum.c', Buffer.from('\x7fELF\x02\x01\x01\0\0\0\0'), 400, /binary/],
    ['sum.docx', 'text', 400, /unknown extension.*\.java/],
    ['sum', 'text', 400, /unknown extension/],
    ['sum.py', '#'.repeat(2 ** 20 + 1), 413, /1 MiB/],
    ['sum.py', '#'.repeat(5 * 2 ** 20), 413, /1 MiB/],
  ])('refuses %s at once, with the cause (%#)', async (name, source, status, detail) => {
    await expectProblem(await site.post(ada, name, source), status, detail);
  });

  it('takes a source of exactly 1 MiB, and a name that is a path', async () => {
    const result = await site.judge(
      ada,
      '../../+submission+ é.py',
      PYTHON_SUM.padEnd(2 ** 20, '#'),
    );
    expect(result).toMatchObject({ verdict: 'AC', fileName: '_submission_é.py' });
  });

  it('refuses a request that is no proper form', async () => {
    await expectProblem(
      await site.post(ada, 'sum.py', PYTHON_SUM, { run: '../x' }),
      400,
      /no run.*sample-sum/,
    );
    const url = `${site.url}/api/v1/projects/course/problems/sum/submissions`;
    for (const type of [
      'application/json',
      'multipart/form-data',
      'multipart/form-data; boundary=x',
    ]) {
      const headers = { Authorization: `Bearer ${ada}`, 'Content-Type': type };
      await expectProblem(
        await fetch(url, { method: 'POST', headers, body: '{}' }),
        400,
        /multipart/,
      );
    }
  });

  it('asks for a token', async () => {
    await expectProblem(await site.get('/api/v1/account'), 401, /Bearer/);
    await expectProblem(await site.post('epm_wrong', 'sum.py', PYTHON_SUM), 401);
    expect(await (await site.get('/api/v1/account', ada)).json()).toEqual({
      account: 'ada',
      admin: false,
    });
  });

  it('answers 404 for whatever the caller may not see', async () => {
    const id = await site.submit(ada, 'sum.py', PYTHON_SUM);
    for (const path of [id, '0'.repeat(32), '..%2F..%2Fadmin']) {
      await expectProblem(await site.get(`/api/v1/submissions/${path}`, bob), 404);
    }
    for (const project of ['exam', 'nowhere', '..%2Fprojects%2Fcourse']) {
      await expectProblem(
        await site.post(bob, 'sum.py', PYTHON_SUM, { project }),
        404,
        /no problem/,
      );
    }
    const listed = await (await site.get('/api/v1/problems?name=SUM', bob)).json();
    expect(listed).toContainEqual({ project: 'course', problem: 'sum' });
    expect(listed).not.toContainEqual({ project: 'exam', problem: 'sum' });
  });

  it('follows the permission files as they change, and fails closed on a broken one', async () => {
    const post = () => site.post(bob, 'sum.py', PYTHON_SUM, { project: 'exam' });
    await permit('exam', 'user.perm', [allow('bob', 'view')]);
    await expectProblem(await post(), 403);
    await permit('exam', 'user.perm', [allow('bob', 'submit'), allow('ada', 'view-submissions')]);
    const { id } = await (await post()).json();
    expect(await site.view(ada, id)).toMatchObject({ id, account: 'bob' });
    await writeFile(join(site.data, 'projects', 'exam', 'bob.perm'), '{"rules": [');
    await expectProblem(await post(), 500);
    expect((await gateway.logged('request failed')).err.message).toContain('exam/bob.perm');
    await permit('exam', 'bob.perm', []);
  });

  it("limits one account's submits, and says when to retry", async () => {
    const { url } = await site.startGateway({ EPM_SUBMIT_RATE: '2' });
    await site.submit(ada, 'sum.py', PYTHON_SUM, { url, key: 'first' });
    await site.submit(ada, 'sum.py', PYTHON_SUM, { url });
    const refused = await site.post(ada, 'sum.py', PYTHON_SUM, { url });
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    await expectProblem(refused, 429, /Try again in \d+ s/);
    await site.submit(ada, 'sum.py', PYTHON_SUM, { url, key: 'first' });
    await site.submit(bob, 'sum.py', PYTHON_SUM, { url });
  });

  it('describes itself, and guards every route but the public ones', async () => {
    const { paths } = await (await site.get('/api/v1/openapi.json')).json();
    expect(
      paths['/api/v1/projects/{project}/problems/{problem}/submissions'].post.responses,
    ).toHaveProperty('202');
    const open = [];
    for (const [path, methods] of Object.entries(paths)) {
      for (const method of Object.keys(methods)) {
        const { status } = await fetch(site.url + path.replace(/\{\w+\}/g, 'x'), { method });
        if (status !== 401) open.push(`${status} ${path}`);
      }
    }
    expect(open.sort()).toEqual([
      '200 /api/clics',
      '200 /api/clics/contests',
      '200 /api/v1/openapi.json',
      '200 /healthz',
      '200 /readyz',
    ]);
  });

  it('is not ready, and acknowledges nothing, while it cannot write', async () => {
    const staging = join(site.data, '+staging+');
    await rename(staging, `${staging}.away`);
    await expectProblem(await site.get('/readyz'), 503);
    expect((await site.post(ada, 'sum.py', PYTHON_SUM)).status).toBeGreaterThanOrEqual(500);
    expect((await site.get('/healthz')).status).toBe(200);
    await rename(`${staging}.away`, staging);
    expect((await site.get('/readyz')).status).toBe(200);
  });
});
