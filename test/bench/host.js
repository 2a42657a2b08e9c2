import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { stopping } from '../support/waiting.js';

/** The distribution's compilers, whatever the user's PATH has first; and the fastest locale. */
const PLAIN_ENV = { PATH: '/usr/bin:/bin', LC_ALL: 'C' };

/** Standard output is for the report alone. */
export function say(words) {
  process.stderr.write(`bench: ${words}\n`);
}

export const shellLine = (argv) =>
  argv.map((word) => `'${word.replaceAll("'", `'\\''`)}'`).join(' ');

/** Returns what the command printed, or throws with it. An interruption ends its children too. */
export async function run([program, ...args], { cwd, env, isCleanUp = false } = {}) {
  if (!isCleanUp) stopping.signal.throwIfAborted();
  const child = spawn(program, args, {
    ...{ cwd, env: { ...PLAIN_ENV, ...env } },
    ...{ stdio: ['ignore', 'pipe', 'pipe'], detached: true },
  });
  const kill = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
  };
  stopping.signal.addEventListener('abort', kill);
  try {
    const ending = [once(child, 'close'), text(child.stdout), text(child.stderr)];
    const [[status, signal], stdout, stderr] = await Promise.all(ending);
    if (status === 0) return { stdout, stderr };
    const output = (stdout + stderr).trim().slice(-2000);
    throw new Error(`${[program, ...args].join(' ')} ended with ${status ?? signal}: ${output}`);
  } finally {
    stopping.signal.removeEventListener('abort', kill);
  }
}

/** A process's resident memory in MB, from the text of its /proc/PID/status. */
export function memoryIn(status) {
  const megabytes = (field) =>
    (new RegExp(`^${field}:\\s+(\\d+)`, 'm').exec(status)[1] * 1024) / 1e6;
  return { now: megabytes('VmRSS'), peak: megabytes('VmHWM') };
}

export const memoryOf = ({ child }) => memoryIn(readFileSync(`/proc/${child.pid}/status`, 'utf8'));

/** Calls `work` for each item, with at most `width` calls under way. */
export async function mapAtMost(width, items, work) {
  const results = [];
  const waiting = items.entries();
  const lane = async () => {
    for (const [index, item] of waiting) {
      stopping.signal.throwIfAborted();
      results[index] = await work(item, index);
    }
  };
  await Promise.all(Array.from({ length: width }, lane));
  return results;
}
