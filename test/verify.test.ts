import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { OPERATOR } from '#libs/accounts';
import { Publisher, readEpmProblem } from '#libs/projects';
import { requestMeasurement } from '#libs/submissions';
import { describeIn } from './support/environment.js';
import { epm, eventually, jsonLines } from './support/epm.js';
import { cSum, sumProblem } from './support/problems.js';
import { Site } from './support/site.js';

const QUICK = { 'sum.optn': '{"stime": "0.2"}' };
const burning = (ms) =>
  `#include <time.h>\n${cSum({ first: `while (clock() < ${ms} * (CLOCKS_PER_SEC / 1000));` })}`;

await describeIn('bubblewrap', 'epm verify', (sandbox) => {
  const verify = async (files, ...flags) =>
    epm(['verify', '--sandbox', sandbox, ...flags, await sumProblem({ ...QUICK, ...files })]);

  it('looks past a wrong answer for the expected time-out, and tells what it skips', async () => {
    const { status, stdout, stderr } = await verify(
      {
        '+sources+/sum.c': cSum(),
        '+sources+/sum.rs': 'fn main() {}',
        '+sources+/cpu-sum.c': cSum({ each: 'if (a == 1) b++; while (a == 5);' }),
        '+sources+/odd-sum.c': cSum({ first: 'abort();' }),
      },
      '--json',
    );
    expect(stdout.trim().split('\n').map(JSON.parse)).toMatchObject([
      {
        solution: '+sources+/cpu-sum.c',
        expected: 'TLE',
        ok: true,
        verdict: 'WA',
        tests: [{ verdict: 'WA' }, { verdict: 'AC' }, { verdict: 'TLE' }],
      },
      { solution: '+sources+/odd-sum.c', expected: null, ok: true, verdict: 'RTE' },
      { solution: '+sources+/sum.c', expected: 'AC', ok: true, verdict: 'AC', limitMs: 200 },
    ]);
    expect(stderr).toContain('skipped +sources+/sum.rs: EPM does not judge Rust.');
    expect(status).toBe(0);
  });

  it('says no, and why, where a solution disagrees', async () => {
    const { status, stdout } = await verify({ '+sources+/incorrect-sum.c': cSum() });
    expect(stdout).toMatch(/FAIL +incorrect-sum\.c +WA +AC +\d\.\d{3} +#+\.*\| 0\.2 s/);
    expect(stdout).toContain('It passes every test.');
    expect(status).toBe(1);
  });

  it('ends as a fault on a Judge Error', async () => {
    const files = { '+sources+/sum.c': cSum(), '+sources+/filter-sum.c': 'not C' };
    const { status, stdout } = await verify(files, '--json');
    expect(jsonLines(stdout)).toMatchObject([{ verdict: 'JE', ok: false }]);
    expect(status).toBe(2);
  });

  it('refuses a problem with nothing to verify', async () => {
    const { status, stderr } = await verify({});
    expect(stderr).toContain('sum has no solution of its own that EPM can judge');
    expect(status).toBe(2);
  });
});

await describeIn('bubblewrap', 'workers', (sandbox) => {
  let site, workers, token;
  beforeAll(async () => {
    site = await Site.create({ EPM_SANDBOX: sandbox });
    token = await site.addUser('ada');
    [, ...workers] = await Promise.all([
      site.startGateway(),
      site.startWorker(),
      site.startWorker(),
    ]);
  });
  afterAll(() => site.close());

  /** With a guess of 200 ms, and a rule that gives 7 s for any run under 3.5 s. */
  async function add(problem, files) {
    const version = await readEpmProblem(await sumProblem({ ...QUICK, ...files }));
    version.manifest.timeRule = { multiplier: 2, stepMs: 7000 };
    const key = { project: 'course', problem };
    await new Publisher(site.store).publish(OPERATOR, key, version, {
      action: 'import',
      isPublic: true,
    });
    return key;
  }
  const manifestOf = async (key) => (await site.store.problems.latest(key)).manifest;
  const logged = (msg) =>
    workers.flatMap((worker) => worker.logs()).filter((line) => line.msg === msg);

  it('measure a time limit once for a burst, and judge none of it on the guess', async () => {
    const key = await add('sum', {
      '+sources+/sum.c': burning(300),
      '+sources+/correct-sum.c': cSum({ each: 'a++;' }),
      '+sources+/slow-sum.c': cSum({ first: 'for (;;);' }),
    });
    const results = await Promise.all([1, 2, 3].map(() => site.judge(token, 'a.c', burning(250))));
    expect(results.map(({ verdict }) => verdict)).toEqual(['AC', 'AC', 'AC']);
    expect((await manifestOf(key)).limits.cpuMs).toEqual({
      native: 7000,
      java: 7000,
      python: 7000,
    });
    expect(logged('time limit measured')).toMatchObject([{ times: [expect.any(Number)] }]);
  });

  it('measure ahead of any submission on request, and keep the guess if no solution passes', async () => {
    const key = await add('broken', { '+sources+/sum.c': 'not C' });
    await requestMeasurement(site.store, key, 1);
    await eventually(async () => expect(await manifestOf(key)).not.toHaveProperty('timeRule'));
    expect((await manifestOf(key)).limits.cpuMs.native).toBe(200);
    await eventually(async () => expect(await readdir(join(site.data, 'jobs'))).toEqual([]));
  });

  it("log a submit with its time and score, less a hidden test's exit code", async () => {
    const bob = await site.addUser('bob');
    await site.addProblem(await sumProblem(), { project: 'logged' });
    await site.judge(bob, 'a.c', cSum({ each: 'if (a > 9) return 77;' }), { project: 'logged' });
    await eventually(async () => {
      const log = await readFile(join(site.data, 'accounts', 'bob', '+actions+'), 'utf8');
      expect(log.match(/ submit .*/g)).toEqual([
        expect.stringMatching(/^ submit logged sum - \d\.\d{3} Run-Time Error$/),
      ]);
    });
  });
});
