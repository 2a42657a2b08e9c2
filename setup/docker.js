import { readFileSync } from 'node:fs';
import { loadBuilt } from './build.js';
import { SetupFault, say } from './messages.js';
import { privateEngineObstacle } from './plan.js';
import { ensureTools } from './system-packages.js';
import { DOCKER, MMDEBSTRAP } from './tools.js';

/** @typedef {import('../libs/sandbox/src/docker/engine.js').Engine} Engine */

/** @param {string} name */
const load = (name) => loadBuilt(`sandbox/src/docker/${name}`);

/**
 * The engine that answers, if any. One that is starting is waited for.
 * @param {AbortSignal} signal
 */
export async function findEngine(signal) {
  /** @type {typeof import('../libs/sandbox/src/docker/await-engine.js')} */
  const { awaitEngine, remedyFor } = await load('await-engine');
  /** @type {typeof import('../libs/runtime/src/settings.js')} */
  const { readSettings } = await loadBuilt('runtime/src/settings');
  const { EPM_ENGINE_WAIT_SECONDS } = process.env;
  const ms = readSettings({ EPM_ENGINE_WAIT_SECONDS }).EPM_ENGINE_WAIT_SECONDS * 1000;
  const found = await awaitEngine(process.env, { ms, isExpected: false, report: say, signal });
  if (!Array.isArray(found)) return found;
  const remedy = remedyFor(found);
  if (remedy) say(remedy);
  return null;
}

/**
 * Starts the private engine, installing Docker if need be.
 * @param {AbortSignal} signal
 * @returns {Promise<{ engine: Engine, stop: () => Promise<void> }>} `stop` leaves alone an engine
 * that was running already
 */
export async function startEngine(signal) {
  const obstacle = privateEngineObstacle(process.env, {
    root: process.getuid?.() === 0,
    systemEngineRuns: systemEngineRuns(),
  });
  if (obstacle) throw new SetupFault(obstacle);
  await ensureTools([DOCKER], signal);

  /** @type {typeof import('../libs/sandbox/src/docker/private-engine.js')} */
  const { startPrivateEngine, stopPrivateEngine } = await load('private-engine');
  say('Starting a private Docker engine');
  const { engine, pid, started } = await startPrivateEngine({ signal });
  const stop = async () => {
    if (!started) return;
    say('Stopping the private Docker engine');
    await stopPrivateEngine(pid);
  };
  return { engine, stop };
}

function systemEngineRuns() {
  try {
    const pid = Number(readFileSync('/var/run/docker.pid', 'utf8'));
    return readFileSync(`/proc/${pid}/comm`, 'utf8') === 'dockerd\n';
  } catch {
    return false;
  }
}

/**
 * Builds the sandbox image if the engine lacks it, installing mmdebstrap if it proves necessary.
 * @param {Engine} engine
 * @param {AbortSignal} signal
 * @param {'first' | 'whole'} wanted the whole image will do for the first, too
 */
export async function prepareImage(engine, signal, wanted) {
  /** @type {typeof import('../libs/sandbox/src/docker/image.js')} */
  const { ensureFirstImage, ensureImage, findImage } = await load('image');
  if (await findImage(engine)) return;
  const ensure = wanted === 'first' ? ensureFirstImage : ensureImage;
  /** @type {typeof import('../libs/sandbox/src/docker/bootstrap.js')} */
  const { MmdebstrapMissing } = await load('bootstrap');
  try {
    await ensure(engine, say, signal);
  } catch (error) {
    if (!(error instanceof MmdebstrapMissing)) throw error;
    await ensureTools([MMDEBSTRAP], signal);
    await ensure(engine, say, signal);
  }
}
