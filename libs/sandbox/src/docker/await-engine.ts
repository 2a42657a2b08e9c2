import { setTimeout as sleep } from 'node:timers/promises';
import { type Engine, engineAddresses, type Miss, probe, PROBE_MS } from './engine.js';
import type { Report } from './image-api.js';

const RETRY_MS = 500;

export interface EngineWait {
  ms: number;
  /** Whether to wait even where nothing listens yet, as for a service that starts later at boot. */
  isExpected: boolean;
  report: Report;
  signal?: AbortSignal;
}

/** The engine, or why there is none. One that shows signs of starting is waited for. */
export async function awaitEngine(
  env: NodeJS.ProcessEnv,
  { ms, isExpected, report, signal }: EngineWait,
): Promise<Engine | Miss[]> {
  const deadline = Date.now() + ms;
  for (let tries = 1; ; tries++) {
    // A slow engine may be slow with every answer, so a later try has a share of all the time left.
    const patienceMs = tries === 1 ? PROBE_MS : Math.max(PROBE_MS, (deadline - Date.now()) / 2);
    const found = await probe(engineAddresses(env), env, patienceMs);
    if (!Array.isArray(found) || Date.now() >= deadline) return found;
    const has = (state: Miss['state']): boolean => found.some((miss) => miss.state === state);
    if (!has('starting') && (!isExpected || has('forbidden'))) return found;
    if (tries === 1) report(`Waiting up to ${ms / 1000} s for the Docker engine to answer`);
    await sleep(RETRY_MS, undefined, { signal });
  }
}

/** What to do about an engine that is there but cannot be used, if there is one. */
export function remedyFor(misses: readonly Miss[]): string | undefined {
  const miss = misses.find(({ state }) => state !== 'absent');
  if (!miss) return undefined;
  return miss.state === 'forbidden'
    ? `This user may not use the Docker engine at ${miss.address}. To allow it, join the group ` +
        '"docker" and sign in again; for the snap, first create that group and restart the snap.'
    : `The Docker engine at ${miss.address} takes connections, but is starting or stuck. Wait for ` +
        'it, or restart its service.';
}
