import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { reportMissing, ROOT } from '../support/environment.js';
import { FAULTS } from './faults.js';
import { EXIT } from './home.js';

/** The first run on a host copies the sandbox image. */
const TIMEOUT_MS = 600_000;

function runSuite(args, signal) {
  const argv = [join(ROOT, 'test', 'faults', 'main.js'), ...args];
  return new Promise((resolve) => {
    execFile(process.execPath, argv, { signal }, (error, stdout, stderr) =>
      resolve({ status: error ? error.code : 0, stdout, stderr }),
    );
  });
}

it('loses nothing through each of the faults', { timeout: TIMEOUT_MS }, async (context) => {
  // How soon a job runs again depends on the machine's load, and is for the full suite to judge.
  const args = ['--json', '--submissions', '35', '--recovery-limit', '9999'];
  const { status, stdout, stderr } = await runSuite(args, context.signal);
  if (status === EXIT.cannotRun) reportMissing(stderr.trim())(context);

  expect(status, stderr).toBe(EXIT.passed);
  expect(JSON.parse(stdout)).toMatchObject({
    ...{ accepted: 35, lost: 0, duplicated: 0, wrong: 0, leakedContainers: 0 },
    faults: Object.keys(FAULTS),
    recoverySeconds: expect.any(Number),
  });
});

it('names an option that it does not know, and prints no report', async ({ signal }) => {
  expect(await runSuite(['--json', '--sweeper'], signal)).toEqual({
    status: EXIT.cannotRun,
    stdout: '',
    stderr: expect.stringMatching(/'--sweeper'.*Usage: npm run faults/),
  });
});
