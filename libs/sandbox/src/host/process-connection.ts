import { spawn, type SpawnOptions } from 'node:child_process';
import type { Connection } from '../provider.js';

const CLOSE_GRACE_MS = 2000;

/** Starts a runner, or what wraps one, with no environment and out of reach of a Ctrl-C. */
export function connectProcess(
  program: string,
  args: string[],
  options: Pick<SpawnOptions, 'uid' | 'gid'> & { extraFds?: number[] } = {},
): Connection {
  const child = spawn(program, args, {
    ...options,
    cwd: '/',
    env: {},
    detached: true,
    stdio: ['pipe', 'pipe', 'pipe', ...(options.extraFds ?? [])],
  });
  const { stdin, stdout, stderr } = child;
  if (!stdin || !stdout || !stderr) throw new Error(`Cannot open pipes to ${program}`);

  let errorText = '';
  const note = (text: string): void => void (errorText = (errorText + text).slice(-1000));
  const ended = new Promise((resolve) => child.on('close', resolve));
  child.on('error', (error) => note(error.message));
  stderr.setEncoding('utf8').on('data', note);
  stdin.on('error', () => undefined);

  async function* replies(): AsyncGenerator<Buffer> {
    yield* stdout as AsyncIterable<Buffer>;
    // Its last words may still be on their way.
    await ended;
  }

  return {
    requests: stdin,
    replies: replies(),
    lastWords: () => errorText,
    reserveMemory: () => Promise.resolve(),
    async close() {
      stdin.destroy();
      stdout.destroy();
      const timer = setTimeout(() => child.kill('SIGKILL'), CLOSE_GRACE_MS);
      await ended;
      clearTimeout(timer);
    },
  };
}
