import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { directoryOf, ROOT } from './environment.js';

export const CLI = join(ROOT, 'dist', 'apps', 'cli', 'src', 'main.js');

const home = await directoryOf();
/** Neither the tester's settings nor their site and login may reach a test. */
export const BASE_ENV = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('EPM_'))),
  XDG_DATA_HOME: join(home, 'data'),
  XDG_CONFIG_HOME: join(home, 'config'),
};

export const eventually = (check, timeout = 60_000) => vi.waitFor(check, { timeout, interval: 50 });

export function jsonLines(text) {
  return text
    .split('\n')
    .filter((line) => line.startsWith('{'))
    .map((line) => JSON.parse(line));
}

/** Starts the built `epm` command. */
export function launch(args, { env = {}, input = '', cwd, nodeArgs = [] } = {}) {
  const child = spawn(process.execPath, [...nodeArgs, CLI, ...args], {
    env: { ...BASE_ENV, ...env },
    cwd,
  });
  child.stdin.on('error', () => undefined).end(input);
  return watch(child);
}

/** Collects what a process says from now on. */
export function watch(child) {
  const run = { child, stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (run.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (run.stderr += text));
  const ended = new Promise((resolve) =>
    child.on('close', (status) => resolve({ status, stdout: run.stdout, stderr: run.stderr })),
  );
  const logs = () => jsonLines(run.stderr.slice(0, run.stderr.lastIndexOf('\n')));
  return Object.assign(run, {
    ended,
    logs,
    logged: (msg) =>
      eventually(() => {
        const line = logs().find((entry) => entry.msg === msg);
        expect(line, `no "${msg}" in: ${run.stderr}`).toBeDefined();
        return line;
      }),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  });
}

export const epm = (args, options) => launch(args, options).ended;

/** Judges sources, given by file name, and returns their results by the same names. */
export async function judge(sandbox, problem, sources, extra = []) {
  const cwd = await directoryOf(sources);
  const names = Object.keys(sources);
  const args = ['judge', '--json', '--sandbox', sandbox, ...extra, '--', problem, ...names];
  const { stdout, stderr } = await epm(args, { cwd });
  const results = jsonLines(stdout);
  expect(
    results.map(({ solution }) => solution),
    stderr,
  ).toEqual(names);
  return Object.fromEntries(results.map((result) => [result.solution, result]));
}
