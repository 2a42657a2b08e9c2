import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { SetupFault, say } from './messages.js';

const HEARTBEAT_MS = 15_000;
const QUOTED_LINES = 40;

/**
 * Runs one step of the set-up. Its output is shown only if it fails.
 * @param {string} title
 * @param {[string, ...string[]]} argv
 * @param {{ cwd?: string, signal?: AbortSignal, remedy: string, quiet?: boolean }} options
 */
export async function runStep(title, [program, ...args], { cwd, signal, remedy, quiet }) {
  signal?.throwIfAborted();
  if (!quiet) say(title);
  const began = Date.now();
  const heartbeat = setInterval(
    () => quiet || say(`  still at it after ${Math.round((Date.now() - began) / 1000)} s`),
    HEARTBEAT_MS,
  );
  const child = spawn(program, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const stop = () => child.kill();
  signal?.addEventListener('abort', stop);

  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (output += text));
  }
  const [status] = await once(child, 'close').catch((error) => {
    output = `Cannot run ${program}: ${error.message}`;
    return [null];
  });
  clearInterval(heartbeat);
  signal?.removeEventListener('abort', stop);

  signal?.throwIfAborted();
  if (status !== 0) {
    const lastLines = output.trim().split('\n').slice(-QUOTED_LINES);
    throw new SetupFault([`${title} failed:`, ...lastLines, remedy].join('\n'));
  }
}
