import { spawnSync } from 'node:child_process';
import { readdir, readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeIn, describeInBoth, directoryOf, EXAMPLES } from './support/environment.js';
import { BASE_ENV, CLI, epm, jsonLines } from './support/epm.js';
import { cSum, sumProblem } from './support/problems.js';

const failure = (status, stderr) => ({ status, stdout: '', stderr: expect.stringMatching(stderr) });

describe('epm', () => {
  it('loads Nest only for the commands that need it', async () => {
    const cwd = await directoryOf({
      out: '1\n',
      'hooks.mjs':
        'export function resolve(name, context, next) { if (name.startsWith("@nestjs")) throw Error("Nest!"); return next(name, context); }',
      'forbid.mjs':
        'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
    });
    const run = (...args) => epm(args, { cwd, nodeArgs: ['--import', './forbid.mjs'] });
    expect(await run('--help')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('judge'),
    });
    expect(await run('score', 'out', 'out')).toMatchObject({
      status: 0,
      stdout: 'Completely Correct\n',
    });
    expect(await run('gateway')).toEqual(failure(2, /Nest!/));
  });

  it("scores with the original's options", async () => {
    const cwd = await directoryOf({ out: 'Yes 1.004\n', test: 'yes 1.000\n' });
    const score = async (...options) => {
      const { status, stdout } = await epm(['score', ...options, 'out', 'test'], { cwd });
      return [status, stdout.split('\n')[0]];
    };
    expect(await score()).toEqual([1, 'Incorrect Output']);
    expect(await score('-float', '-', '0.01')).toEqual([0, 'Completely Correct']);
    expect(await score('-case', '-float', '0.01', '-', '-limit', '1')).toEqual([1, 'Format Error']);
    expect(await score('-nonsense')).toEqual([2, '']);
  });

  it.each([
    [['nonsense'], {}, /unknown command/],
    [['judge', 'only-a-problem'], {}, /missing required argument/],
    [['worker', '--slots', '0'], {}, /whole number/],
    [['serve'], { EPM_PORT: 'eighty' }, /^epm: EPM_PORT must be a whole number.*\n$/],
    [['serve'], { EPM_SANDBOX: 'chroot' }, /EPM_SANDBOX must be one of auto, docker/],
    [['gateway'], { EPM_REDIS_URL: 'localhost:6379' }, /EPM_REDIS_URL must be a URL/],
    [['worker'], {}, /Set EPM_REDIS_URL/],
    [['token', 'nobody'], {}, /no user nobody/],
    [['user', 'add', '../x', 'x@example.edu'], {}, /cannot name an account/],
    [['user', 'add', 'x', 'x at example'], {}, /not an email address/],
    [['import', '/no/such/place', '--project', 'p'], {}, /does not exist/],
  ])('refuses %j under %j with the cause', async (args, env, cause) => {
    expect(await epm(args, { env })).toEqual(failure(2, cause));
  });

  it('never runs without the sandbox that was asked for', async () => {
    const cwd = await directoryOf({ 'sum.c': cSum() });
    const env = { DOCKER_HOST: `unix://${cwd}/no-engine` };
    const result = await epm(['judge', '--sandbox', 'docker', await sumProblem(), 'sum.c'], {
      cwd,
      env,
    });
    expect(result).toEqual(failure(2, /No Docker engine answers/));
  });

  it('names an unsupported Node in one line', async () => {
    const old = 'Object.defineProperty(process.versions, "node", { value: "18.20.5" })';
    expect(await epm(['serve'], { nodeArgs: ['--import', `data:text/javascript,${old}`] })).toEqual(
      failure(2, /^EPM needs Node .* this is 18.20.5.*\n$/),
    );
  });

  it('refuses a data directory of a newer format, untouched', async () => {
    const site = '{"format": 99, "identity": {}}';
    const env = {
      EPM_DATA: await directoryOf({ '+site+': site }),
      EPM_REDIS_URL: 'unix:///no/such/socket',
    };
    for (const args of [
      ['serve', '--examples'],
      ['worker'],
      ['user', 'add', 'a', 'a@example.edu'],
      ['import', EXAMPLES, '--project', 'p'],
    ]) {
      expect(await epm(args, { env })).toEqual(failure(2, /format 99.*Upgrade EPM/));
    }
    expect(await readdir(env.EPM_DATA)).toEqual(['+site+']);
    expect(await readFile(join(env.EPM_DATA, '+site+'), 'utf8')).toBe(site);
  });
});

describe('epm import', () => {
  it('makes a version only of what changed', async () => {
    const env = { EPM_DATA: await directoryOf() };
    const add = async (path) =>
      jsonLines((await epm(['import', path, '--project', 'p', '--json'], { env })).stdout);
    expect(await add(await sumProblem())).toMatchObject([
      { problem: 'sum', version: 1, changed: true, tests: 3 },
    ]);
    expect(await add(await sumProblem({ '00-000-sum.in': '1 2\r\n' }))).toMatchObject([
      { version: 1, changed: false },
    ]);
    expect(await add(dirname(await sumProblem({ '00-000-sum.in': '2 1\n' })))).toMatchObject([
      { version: 2, changed: true },
    ]);
  });

  it('imports the good problems of a set, and nothing of a broken one', async () => {
    const env = { EPM_DATA: await directoryOf() };
    const set = await directoryOf({
      'bad/bad.optn': '{',
      'good/00-good.in': '!!oops\n',
      'good/00-good.ftest': '',
    });
    const { status, stdout, stderr } = await epm(['import', set, '--project', 'p'], { env });
    expect([status, stdout]).toEqual([1, 'p/good: version 1, 1 test\n']);
    expect(stderr).toMatch(
      /bad was not imported: bad.optn is not valid JSON.*\ngood: warning: 00-good.in/,
    );
    expect(await readdir(join(env.EPM_DATA, 'projects', 'p'))).toEqual([
      '+actions+',
      'good',
      'user.perm',
    ]);
  });
});

await describeIn('bubblewrap', 'a read-only data directory', () => {
  it('is named in one line', async () => {
    const data = await directoryOf();
    // A mount, since root may write whatever a directory's mode.
    const mounts = ['--dev-bind', '/', '/', '--ro-bind', data, data];
    const { status, stderr } = spawnSync('bwrap', [...mounts, process.execPath, CLI, 'serve'], {
      env: { ...BASE_ENV, EPM_DATA: data },
      encoding: 'utf8',
    });
    expect(status).toBe(2);
    expect(stderr).toMatch(/^epm: Cannot use .*: it is on a read-only disk.*EPM_DATA.*\n$/);
  });
});

await describeIn('bubblewrap', 'epm judge', (sandbox) => {
  const files = { 'right.c': cSum(), 'wrong.c': cSum({ each: 'a++;' }), 'empty.c': '' };
  const run = async (problem, ...args) =>
    epm(['judge', '--sandbox', sandbox, await problem, ...args], { cwd: await directoryOf(files) });

  it('shows a table of tests and the first difference', async () => {
    const { status, stdout } = await run(sumProblem(), 'wrong.c');
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^wrong.c: Incorrect Output\n.*CPU time.*\n {2}00-000-sum .* MB +Incorrect Output\n/,
    );
    expect(stdout).toMatch(
      /Unequal Integers\n +output, line 1: +4\n +\^\n +expected, line 1: +3\n/,
    );
  });

  it('judges the other files when it refuses one', async () => {
    const { status, stdout, stderr } = await run(sumProblem(), 'empty.c', 'right.c', '--json');
    expect([status, stderr]).toEqual([1, 'epm: empty.c is empty.\n']);
    expect(jsonLines(stdout)).toMatchObject([
      { solution: 'empty.c', error: 'empty.c is empty.' },
      { verdict: 'AC' },
    ]);
  });

  it('exits with 2 for a Judge Error or a broken problem', async () => {
    expect(await run(directoryOf(), 'right.c')).toMatchObject({
      status: 2,
      stdout: expect.stringContaining('Judge Error'),
    });
    const broken = sumProblem({ 'submit-sum.run': '00-000-sum.in\n09-sum.in\n' });
    expect(await run(broken, 'right.c')).toEqual(
      failure(2, /submit-sum.run, line 2: the test 09-sum.in is missing/),
    );
  });
});

await describeInBoth('epm doctor', (sandbox) => {
  it("passes every language's self-test, and names the remedy for what fails", async () => {
    const env = { EPM_REDIS_URL: 'unix:///no/such/socket' };
    const { status, stdout } = await epm(['doctor', '--json', '--sandbox', sandbox], { env });
    const { checks } = JSON.parse(stdout);
    expect(checks.filter(({ ok }) => ok).map(({ name }) => name)).toEqual([
      'Data',
      'Sandbox',
      'C',
      'C++',
      'Java',
      'Python',
      'Common Lisp',
    ]);
    expect(checks[1]).toMatchObject({
      name: 'Redis',
      detail: expect.stringContaining('correct EPM_REDIS_URL'),
    });
    expect(status).toBe(2);
  });
});
