import { readFile } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeIn } from './support/environment.js';
import { epm, eventually } from './support/epm.js';
import { PYTHON_SUM, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';
import { Visitor } from './support/visitor.js';

await describeIn('bubblewrap', 'administration', (sandbox) => {
  let site, tokens, root, direct, remote;

  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    await site.startMail();
    tokens = {
      root: await site.addUser('root', true),
      ada: await site.addUser('ada'),
      bob: await site.addUser('bob'),
    };
    await site.addProblem(await sumProblem({ 'sum.optn': '{"stime": "30"}' }));
    await site.startGateway();
    root = await Visitor.of(site, 'root');
    direct = (...args) => epm(args, { env: site.env });
    remote = (...args) => epm(args, { env: { EPM_URL: site.url, EPM_TOKEN: tokens.root } });
  });
  afterAll(() => site.close());

  const auditLog = () => readFile(join(site.data, 'admin', '+actions+'), 'utf8');
  const status = async () => (await site.get('/api/v1/status', tokens.root)).json();

  it("cancels one account's jobs, and judges them after all on Retry all", async () => {
    const ids = [];
    for (const uid of ['ada', 'ada', 'bob'])
      ids.push(await site.submit(tokens[uid], 'sum.py', PYTHON_SUM));
    expect((await root.act('/admin/cancel-all', { account: 'nobody' })).text).toContain(
      'no user or team',
    );
    expect((await root.act('/admin/cancel-all', { account: 'ADA' })).text).toContain(
      'Cancelled 2 jobs',
    );
    const { stdout } = await remote('status');
    expect(stdout).toContain('No worker is running');
    expect(stdout).toMatch(/Waiting jobs: 1\n {2}submit of course\/sum by bob/);
    expect(stdout).toMatch(/Failed jobs: 2\n.* by ada: An administrator cancelled/);

    expect((await root.act('/admin/retry-all')).text).toContain(
      '2 submissions will be judged again',
    );
    await site.startWorker();
    for (const id of ids) await site.until(tokens.root, id, { verdict: 'AC' });
    expect(await auditLog()).toMatch(/ root cancel - - all 2 of ada\n\S+ root retry - - all 2\n$/);
  });

  it('shows what a worker runs, cancels it, and dismisses the failure', async () => {
    const id = await site.submit(tokens.ada, 'sum.py', 'import time\ntime.sleep(100)');
    await eventually(async () =>
      expect((await status()).workers).toMatchObject([
        { jobs: [{ submission: id, account: 'ada' }] },
      ]),
    );
    await root.act('/admin/cancel', { job: `${id}-1` });
    expect(await site.view(tokens.ada, id)).toMatchObject({ state: 'cancelled' });
    expect((await root.post('/admin/cancel', { job: `${id}-1` })).text).toContain('ended already');
    const [{ name }] = (await status()).failures.newest;
    expect((await root.post('/admin/dismiss', { job: name })).text).toContain(
      'No submission has failed',
    );
    expect(await auditLog()).toMatch(
      / root cancel course sum \S+ of ada\n\S+ root dismiss course sum /,
    );
  });

  it('drains, pauses and resumes from the command line, directly or with a token', async () => {
    expect(await direct('drain', hostname(), '--wait')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('is drained'),
    });
    await remote('pause');
    const id = await site.submit(tokens.ada, 'sum.py', PYTHON_SUM);
    const { queue, workers } = JSON.parse((await direct('status', '--json')).stdout);
    expect(queue).toMatchObject({
      paused: true,
      waiting: { normal: 1 },
      oldest: [{ submission: id }],
    });
    expect(workers).toMatchObject([{ state: 'drained', host: hostname() }]);

    await Promise.all([remote('drain', workers[0].id, '--resume'), direct('resume')]);
    expect((await site.result(tokens.ada, id)).verdict).toBe('AC');
    expect((await status()).queue.waitMs.p99).toBeGreaterThan(0);
    expect(await auditLog()).toMatch(
      / user drain - - worker \S+ on \S+\n\S+ root pause - - queue\n/,
    );
  });

  it('says in one line what a command lacks', async () => {
    const answers = await Promise.all([
      epm(['status']),
      epm(['pause'], { env: { EPM_URL: site.url, EPM_TOKEN: tokens.ada } }),
      remote('drain', 'nowhere'),
    ]);
    expect(answers).toMatchObject(
      [
        /^epm: Sign in .*EPM_REDIS_URL.*\n$/,
        /^epm: .*only to an administrator.*\n$/,
        /^epm: No worker .*\n$/,
      ].map((pattern) => ({ status: 2, stderr: expect.stringMatching(pattern) })),
    );
  });

  it("ends a blocked user's sessions, tokens and git, and lets them start afresh once unblocked", async () => {
    const bob = await Visitor.of(site, 'bob');
    const old = bob.copy();
    await root.act('/admin/users/block', { uid: 'bob' });
    expect((await bob.open('/user')).path).toMatch(/^\/login/);
    expect((await bob.signIn('bob@example.edu')).text).toContain('has blocked the account bob');
    for (const path of ['/api/v1/account', '/git/bob/sum/info/refs?service=git-upload-pack'])
      expect((await site.get(path, tokens.bob)).status, path).toBe(401);

    await root.act('/admin/users/unblock', { uid: 'bob' });
    expect((await old.open('/user')).path).toMatch(/^\/login/);
    expect((await site.get('/api/v1/account', tokens.bob)).status).toBe(200);
    await Visitor.of(site, 'bob');
    expect(await auditLog()).toMatch(/ root info - bob block\n\S+ root info - bob unblock\n$/);
  });

  it('says that Redis is away', async () => {
    await site.redis.stop();
    const [shown, paused] = await Promise.all([direct('status'), remote('pause')]);
    expect(shown).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(/^Redis does not answer/),
    });
    expect(paused).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('nothing was changed'),
    });
    expect((await root.open('/admin')).text).toContain('Redis does not answer');
  });
});
