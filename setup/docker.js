import { readFileSync } from 'node:fs';
import { SetupFault, say } from './messages.js';
import { privateEngineObstacle } from './plan.js';
import { ensureTools } from './system-packages.js';
import { DOCKER, MMDEBSTRAP } from './tools.js';

/** @typedef {import('../libs/sandbox/src/docker/engine.js').Engine} Engine */

/**
 * Loaded on demand: the build may not exist when this file is read.
 * @param {string} name
 */
function load(name) {
  return import(new URL(`../dist/libs/sandbox/src/docker/${name}.js`, import.meta.url).href);
}

export async function findEngine() {
  /** @type {typeof import('../libs/sandbox/src/docker/engine.js')} */
  const engines = await load('engine');
  return engines.findEngine(process.env);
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
 */
export async function prepareImage(engine, signal) {
  /** @type {typeof import('../libs/sandbox/src/docker/image.js')} */
  const { ensureImage } = await load('image');
  /** @type {typeof import('../libs/sandbox/src/docker/bootstrap.js')} */
  const { MmdebstrapMissing } = await load('bootstrap');
  try {
    await ensureImage(engine, say, signal);
  } catch (error) {
    if (!(error instanceof MmdebstrapMissing)) throw error;
    await ensureTools([MMDEBSTRAP], signal);
    await ensureImage(engine, say, signal);
  }
}
