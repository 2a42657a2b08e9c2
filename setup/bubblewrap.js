import { createInterface } from 'node:readline/promises';
import { loadBuilt } from './build.js';
import { SetupFault, say } from './messages.js';
import { runStep } from './step.js';
import { askSudo, thisHost } from './system-packages.js';

/**
 * Sees that bubblewrap can run a program. Where AppArmor is in the way, offers the remedy.
 * @param {AbortSignal} signal
 */
export async function prepareBubblewrap(signal) {
  /** @type {typeof import('../libs/sandbox/src/host/obstacles.js')} */
  const { BubblewrapConfined } = await loadBuilt('sandbox/src/host/obstacles');
  try {
    await tryBubblewrap();
  } catch (error) {
    const { root, sudo, interactive } = thisHost();
    if (!(error instanceof BubblewrapConfined) || !interactive || !(root || sudo)) throw error;
    say(error.explanation);
    if (!(await agrees(`Make this change${root ? '' : ' with sudo'}?`, signal))) {
      throw new SetupFault(`Nothing was changed. ${error.remedy}`);
    }
    if (!root) askSudo(error.remedy);
    await runStep('Allowing bubblewrap', root ? [...error.argv] : ['sudo', ...error.argv], {
      remedy: 'Install Docker instead, and join the group "docker".',
    });
    await tryBubblewrap();
  }
}

async function tryBubblewrap() {
  /** @type {typeof import('../libs/sandbox/src/index.js')} */
  const { chooseProvider } = await loadBuilt('sandbox/src/index');
  /** @type {typeof import('../libs/judge/src/self-test.js')} */
  const { startProvenPool } = await loadBuilt('judge/src/self-test');
  const request = { env: process.env, hidden: [], report: say };
  const provider = await chooseProvider({ ...request, choice: 'bubblewrap' });
  const pool = await startProvenPool(provider, { slots: 1, jobsPerSandbox: 2, onWarning: say });
  await pool.close();
}

/**
 * Anything but a yes is a no, and so is the end of the input.
 * @param {string} question
 * @param {AbortSignal} signal
 */
async function agrees(question, signal) {
  signal.throwIfAborted();
  process.stderr.write(`setup: ${question} [y/N] `);
  for await (const line of createInterface({ input: process.stdin, signal })) {
    // The site, which shares this terminal, starts next.
    process.stdin.pause();
    return /^y(es)?$/i.test(line.trim());
  }
  return false;
}
