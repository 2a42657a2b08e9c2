/*
 * Gateways and workers, each a process of its own. Loading one takes ten times as long as starting
 * it, so a process whose site has closed serves the next. One that a test stops or kills ends for good.
 */
import { fork } from 'node:child_process';
import { join } from 'node:path';
import { BASE_ENV, watch } from './epm.js';

const RESIDENT = join(import.meta.dirname, 'resident.js');
const idle = { gateway: [], worker: [] };

export function launchRole(role, args, settings, { isFresh = false } = {}) {
  const env = { ...BASE_ENV, ...settings };
  const child =
    (!isFresh && idle[role].pop()) || fork(RESIDENT, { env, execArgv: [], silent: true });
  const run = watch(child);
  child.send({ args: [role, ...args], env });

  /** Stops the role in good order, and keeps its process. */
  async function release() {
    // `killed` tells of any signal, such as a test's SIGSTOP.
    if (!child.connected || child.killed) {
      child.kill('SIGCONT');
      await run.stop();
      return;
    }
    const rested = new Promise((resolve) =>
      child.on('message', ({ isIdle }) => isIdle && resolve(true)),
    );
    child.send({}, () => undefined);
    if ((await Promise.race([rested, run.ended])) !== true) return;
    for (const event of ['message', 'close']) child.removeAllListeners(event);
    for (const stream of [child.stdout, child.stderr]) stream.removeAllListeners('data');
    idle[role].push(child);
  }
  let releasing;
  return Object.assign(run, { release: () => (releasing ??= release()) });
}
