import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { firstAnswering } from './engine.js';
import { type EngineHome, startPrivateEngine, stopPrivateEngine } from './private-engine.js';

// A stand-in, because a real engine without a bridge deletes the bridge of the host's own engine.
// Like the real one, it refuses to start over a pid file or a socket.
const FAKE_DOCKERD = `
  const flag = (name) => process.argv.find((arg) => arg.startsWith(name)).slice(name.length);
  require('fs').writeFileSync(flag('--pidfile='), String(process.pid), { flag: 'wx' });
  require('http')
    .createServer((_, response) => response.end('{"Version":"9.9","ApiVersion":"1.41"}'))
    .listen(flag('--host=unix://'));`;

let directory: string;
let home: EngineHome;

function installDockerd(script: string): void {
  writeFileSync(join(directory, 'dockerd'), `#!${process.execPath}\n${script}`, { mode: 0o755 });
}

async function start() {
  const running = await startPrivateEngine({ home });
  onTestFinished(() => stopPrivateEngine(running.pid, home));
  return running;
}

beforeEach(() => {
  directory = mkdtempSync(join(tmpdir(), 'epm-private-'));
  home = { run: join(directory, 'run'), data: join(directory, 'data') };
  installDockerd(FAKE_DOCKERD);
  vi.stubEnv('PATH', directory);
  vi.spyOn(process, 'getuid').mockReturnValue(0);
});

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(directory, { recursive: true });
});

test('starts once, tells a second caller that it was running, and stops', async () => {
  const first = await start();
  expect(first).toMatchObject({ started: true, engine: { version: '9.9' } });
  expect(await start()).toMatchObject({ started: false, pid: first.pid });
  await stopPrivateEngine(first.pid, home);
  await expect.poll(() => firstAnswering([first.engine.address])).toBeNull();
});

test('starts over stale files, and spares the process that now has the old ID', async () => {
  const bystander = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
  const ended = once(bystander, 'exit');
  const containerdPid = join(home.run, 'exec/containerd/containerd.pid');
  mkdirSync(join(containerdPid, '..'), { recursive: true });
  for (const file of [join(home.run, 'docker.pid'), join(home.run, 'docker.sock'), containerdPid]) {
    writeFileSync(file, String(bystander.pid));
  }

  const { pid } = await start();
  expect(readFileSync(join(home.run, 'docker.pid'), 'utf8')).toBe(String(pid));
  expect(existsSync(containerdPid)).toBe(false);

  await stopPrivateEngine(Number(bystander.pid), home);
  bystander.stdin.end();
  expect(await ended).toEqual([0, null]);
});

test('quotes the log of an engine that fails', async () => {
  installDockerd(`console.error('Devices cgroup is not mounted'); process.exit(1);`);
  await expect(start()).rejects.toThrow(/dockerd\.log:\nDevices cgroup is not mounted/);
});

test('refuses an ordinary user', async () => {
  vi.spyOn(process, 'getuid').mockReturnValue(1000);
  await expect(start()).rejects.toThrow('Only root');
});
