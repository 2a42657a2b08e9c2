import { spawn } from 'node:child_process';
import { readdir, stat, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { containersOf } from './support/containers.js';
import {
  describeIn,
  directoryOf,
  EXAMPLES,
  hasShared,
  NO_SHARED,
  SHARED,
} from './support/environment.js';
import { BASE_ENV, CLI, epm, eventually, launch, watch } from './support/epm.js';
import { descendantsOf, isAlive } from './support/processes.js';
import { REVERSER } from './support/reverser.js';

const HELLO = join(EXAMPLES, 'hello', '+sources+', 'hello.py');

/** `epm serve`, with a user who has signed in from the command line. */
async function serve(sandbox) {
  const home = await directoryOf();
  const env = {
    EPM_DATA: join(home, 'data'),
    XDG_CONFIG_HOME: home,
    EPM_PORT: '0',
    EPM_SANDBOX: sandbox,
  };
  const server = launch(['serve', '--examples'], { env });
  onTestFinished(() => server.stop());
  const { url } = await server.logged('gateway ready');
  await eventually(() => expect(server.stdout).toContain(`EPM is running at ${url}`));

  const run = (args, more = {}) => epm(args, { ...more, env: { ...env, ...more.env } });
  await run(['user', 'add', 'ada', 'ada@example.edu']);
  const token = (await run(['token', 'ada'])).stdout;
  expect(await run(['login', `${url}/`], { input: token })).toMatchObject({ status: 0 });
  return {
    server,
    url,
    token: token.trim(),
    run,
    home,
    workerPid: (await server.logged('worker ready')).pid,
  };
}

await describeIn('docker', 'epm serve', (sandbox) => {
  it('takes a solution of a real problem through HTTP, the queue, a worker and a container', async ({
    skip,
  }) => {
    skip(!hasShared, NO_SHARED);
    const { run, home, server, workerPid } = await serve(sandbox);
    expect(workerPid).not.toBe(server.child.pid);
    await run(['import', join(SHARED, 'reverser'), '--project', 'demos', '--public']);
    const cwd = await directoryOf({ 'reverser.py': REVERSER });
    const { status, stdout } = await run(['submit', 'reverser.py', '--json'], { cwd });
    const result = JSON.parse(stdout);
    expect([status, result.score, result.sandbox]).toEqual([0, 'Completely Correct', 'docker']);
    const files = await readdir(
      join(home, 'data', 'solutions', 'demos', 'reverser', 'ada', result.id, '1'),
    );
    expect(files).toEqual(
      expect.arrayContaining(['sout', 'fout', 'score'].map((type) => `01-001-reverser.${type}`)),
    );
  });

  it.each(['SIGINT', 'SIGKILL'])('leaves no process or container after %s', async (signal) => {
    const { server, workerPid } = await serve(sandbox);
    const processes = descendantsOf(server.child.pid);
    expect(processes).toContain(workerPid);
    expect(await containersOf(workerPid)).not.toEqual([]);
    expect((await server.stop(signal)).status).toBe(signal === 'SIGINT' ? 0 : null);
    await eventually(async () =>
      expect([...processes.filter(isAlive), ...(await containersOf(workerPid))]).toEqual([]),
    );
  });
});

await describeIn('bubblewrap', 'the console of epm serve', (sandbox) => {
  it('has the address before any line of the log, and then all of the log', async () => {
    const env = { ...BASE_ENV, EPM_DATA: await directoryOf(), EPM_PORT: '0', EPM_SANDBOX: sandbox };
    const argv = ['-c', 'exec "$@" 2>&1', 'sh', process.execPath, CLI, 'serve'];
    const server = watch(spawn('sh', argv, { env }));
    onTestFinished(() => server.stop());
    await eventually(() => expect(server.stdout).toContain('worker ready'));
    expect(server.stdout).toMatch(/^[^{]*EPM is running at[^{]*Ctrl-C[^]*gateway ready/);
  });
});

await describeIn('bubblewrap', 'epm submit', (sandbox) => {
  it('finds the problem, shows the result, and exits by the verdict', async () => {
    const { run, url, token, home, server, workerPid } = await serve(sandbox);
    expect(server.stdout).toContain('bubblewrap');
    expect((await stat(join(home, 'epm', 'login.json'))).mode & 0o777).toBe(0o600);
    expect(await run(['submit', HELLO])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Completely Correct'),
    });

    // The worker is replaced, and the submissions below wait for that.
    process.kill(workerPid, 'SIGKILL');
    const cwd = await directoryOf({
      'my-Hello.py': 'print("\\x1b[2Jwrong")',
      'other.py': 'pass',
      'hello.c': '',
    });
    const wrong = await run(['submit', 'my-Hello.py'], {
      cwd,
      env: { EPM_URL: url, EPM_TOKEN: token, XDG_CONFIG_HOME: cwd },
    });
    expect(wrong).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/First difference.*\?\[2Jwrong/s),
    });
    expect(wrong.stdout).not.toContain('\x1b');

    const refused = (stderr, status = 2) => ({
      status,
      stdout: '',
      stderr: expect.stringMatching(stderr),
    });
    expect(await run(['submit', 'hello.c'], { cwd })).toEqual(refused(/hello.c is empty/, 1));
    expect(await run(['submit', 'other.py'], { cwd })).toEqual(
      refused(/no problem other.*--problem/),
    );
    expect(await run(['submit', HELLO], { env: { EPM_URL: `${url}/elsewhere` } })).toEqual(
      refused(/not signed in/),
    );
    expect(await run(['login', url], { input: 'epm_wrong\n' })).toEqual(
      refused(/does not know that API token/),
    );
    await run(['import', join(EXAMPLES, 'hello'), '--project', 'second', '--public']);
    expect(await run(['submit', HELLO])).toEqual(
      refused(/examples\/hello, second\/hello.*--project/),
    );
    expect(await run(['submit', HELLO, '--project', 'second', '--run', 'sample'])).toMatchObject({
      status: 0,
    });

    const busy = await run(['serve'], { env: { EPM_PORT: new URL(url).port, EPM_DATA: cwd } });
    expect(busy).toEqual(refused(/^epm: Cannot listen.*in use.*\n$/));
    await symlink(join(home, 'data'), join(home, 'link'));
    expect(await run(['serve'], { env: { EPM_DATA: join(home, 'link') } })).toEqual(
      refused(`^epm: Another "epm serve" .process ${server.child.pid}, at ${url}. already .*\n$`),
    );
  });
});
