import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';

/**
 * Runs a Node program to its end and returns its exit status.
 *
 * It gets a process group of its own. So it hears of a Ctrl-C exactly once, its children are
 * stopped by it and in its order, and whatever it leaves behind can be found.
 * @param {string[]} args
 * @param {string} cwd
 * @param {import('./interruption.js').Interruption} interruption
 * @param {() => void} [onRunning] called when the program sends a message, as a site does once it is up
 * @returns {Promise<number>}
 */
export async function supervise(args, cwd, { stop, force }, onRunning) {
  stop.throwIfAborted();
  const child = spawn(process.execPath, args, {
    cwd,
    stdio: onRunning ? ['inherit', 'inherit', 'inherit', 'ipc'] : 'inherit',
    detached: true,
  });
  if (onRunning) child.once('message', onRunning);
  stop.addEventListener('abort', () => child.kill(stop.reason === 'SIGINT' ? 'SIGINT' : 'SIGTERM'));
  force.addEventListener('abort', () => child.kill('SIGKILL'));

  // Ends the group when its input closes, which also happens if this process dies of SIGKILL.
  const sweeper = spawn('/bin/sh', ['-c', `read _; kill -s TERM -- -${child.pid}`], {
    stdio: ['pipe', 'ignore', 'ignore'],
    detached: true,
  });
  const swept = once(sweeper, 'exit');

  const [code, signal] = await once(child, 'exit');
  sweeper.stdin.destroy();
  await swept;
  return code ?? signalStatus(signal);
}

/**
 * The status that a shell reports for a process ended by the signal.
 * @param {NodeJS.Signals} signal
 */
export function signalStatus(signal) {
  return 128 + constants.signals[signal];
}
