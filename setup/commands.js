import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { prepareBubblewrap } from './bubblewrap.js';
import { CLI, ensureBuild, hasSources } from './build.js';
import { findEngine, prepareImage, startEngine } from './docker.js';
import { watchInterruption } from './interruption.js';
import { withLock } from './lock.js';
import { SetupFault, isFault, say } from './messages.js';
import { ensureNpmPackages } from './npm-packages.js';
import { dockerUse, isSuite, parseRequest, requiredTools } from './plan.js';
import { prepareBuilds } from './prepare.js';
import { signalStatus, supervise } from './supervise.js';
import { ensureTools } from './system-packages.js';
import { addTex } from './tex.js';
import { BUBBLEWRAP, CHROMIUM, FAULT_TOOLS } from './tools.js';

/**
 * @typedef {import('./plan.js').Request} Request
 * @typedef {(() => Promise<void>)[]} CleanUps
 */

const ROOT = realpathSync(new URL('..', import.meta.url));
const IS_LINUX_ROOT = process.platform === 'linux' && process.getuid?.() === 0;

/**
 * @param {string[]} argv
 * @returns {Promise<number>} the exit status
 */
export async function main(argv) {
  const interruption = watchInterruption();
  const { stop } = interruption;
  /** @type {CleanUps} */
  const cleanUps = [];
  try {
    const request = parseRequest(argv, process.env);
    if (['faults', 'hosts'].includes(request.command) && !IS_LINUX_ROOT) {
      throw new SetupFault(
        'Only root on Linux can run this suite: it makes namespaces and mounts.',
      );
    }
    await withLock(`checkout ${ROOT}`, stop, () => prepareCheckout(request, stop));
    if (request.command === 'prepare') return 0;
    const engine = await withLock(`user ${process.getuid?.()}`, stop, () =>
      prepareHost(request, stop, cleanUps),
    );
    stop.throwIfAborted();

    if (request.command === 'start') {
      const serve = [join(ROOT, CLI), 'serve', '--examples', ...request.args];
      // Or its worker would wait for a stuck engine all over again.
      if (request.sandbox === 'auto' && !engine) serve.push('--sandbox', 'bubblewrap');
      say('Starting the site');
      return await supervise(serve, process.cwd(), interruption, () => {
        const ended = new AbortController();
        const adding = addTex(engine, AbortSignal.any([stop, ended.signal]));
        // Before its engine is stopped.
        cleanUps.unshift(() => (ended.abort(), adding));
      });
    }
    if (request.command === 'test') {
      const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...request.args];
      return await supervise(vitest, ROOT, interruption);
    }
    if (isSuite(request.command)) {
      const suite = [`test/${request.command}/main.js`, ...request.args];
      return await supervise(suite, ROOT, interruption);
    }
    // A private engine stays up, for `epm` to find.
    cleanUps.length = 0;
    say('Ready');
    return 0;
  } catch (error) {
    if (stop.aborted) return signalStatus(stop.reason);
    say(isFault(error) ? error.message : inspect(error));
    return 2;
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}

/**
 * @param {Request} request
 * @param {AbortSignal} signal
 */
async function prepareCheckout(request, signal) {
  if (request.command === 'prepare' && !prepareBuilds(process.env)) return;
  if (hasSources(ROOT)) {
    await ensureNpmPackages(ROOT, signal);
    await ensureBuild(ROOT, signal);
  } else if (isSuite(request.command)) {
    throw new SetupFault('An installed package holds no tests. Run them in a clone of EPM.');
  }
}

/**
 * @param {Request} request
 * @param {AbortSignal} signal
 * @param {CleanUps} cleanUps gains a function to stop whatever this starts
 * @returns the engine, where one is in use
 */
async function prepareHost(request, signal, cleanUps) {
  const use = dockerUse(request);
  let engine = use === 'unused' ? null : await findEngine(signal);
  const tools = requiredTools(request, engine !== null);
  await ensureTools(tools, signal);

  /**
   * @param {string} name
   * @param {() => Promise<void>} work
   */
  const attempt = async (name, work) => {
    try {
      await work();
    } catch (error) {
      if (!request.bestEffort || !isFault(error) || signal.aborted) throw error;
      say(error.message);
      say(`Going on without ${name}; its tests will be skipped`);
    }
  };

  if (tools.includes(BUBBLEWRAP)) await attempt('bubblewrap', () => prepareBubblewrap(signal));
  if (request.command === 'test') await attempt('Chromium', () => ensureTools([CHROMIUM], signal));
  if (request.command === 'test' && IS_LINUX_ROOT) {
    await attempt('the fault suite', () => ensureTools(FAULT_TOOLS, signal));
  }
  await attempt('Docker', async () => {
    if (!engine && use === 'needed') {
      const started = await startEngine(signal);
      cleanUps.push(started.stop);
      engine = started.engine;
    }
    if (engine) await prepareImage(engine, signal, request.command === 'start' ? 'first' : 'whole');
  });
  return engine;
}
