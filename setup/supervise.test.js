import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { supervise } from './supervise.js';

/** Supervises `script`, in which `READY` is code that connects to the test and stays connected. */
async function run(script) {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const ready = `require('net').connect(${server.address().port}, '127.0.0.1')`;
  const [stop, force] = [new AbortController(), new AbortController()];
  const interruption = { stop: stop.signal, force: force.signal };
  const status = supervise(['-e', script.replace('READY', ready)], '.', interruption);
  const [socket] = await once(server, 'connection');
  return { status, stop, force, disconnected: once(socket.resume(), 'close') };
}

test('a hang-up reaches the program as SIGTERM, and its exit status is passed on', async () => {
  const { status, stop } = await run(`process.on('SIGTERM', () => process.exit(7)); READY`);
  stop.abort('SIGHUP');
  expect(await status).toBe(7);
});

test('a program that will not stop is killed, with the child that it leaves', async () => {
  const { status, stop, force, disconnected } = await run(`
    process.on('SIGINT', () => {});
    require('child_process').spawn(process.execPath, ['-e', "READY"]);`);
  stop.abort('SIGINT');
  force.abort();
  expect(await status).toBe(137);
  await disconnected;
});
