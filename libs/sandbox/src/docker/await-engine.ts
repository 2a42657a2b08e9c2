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
    const mayCome = isExpected && found.every(({ state }) => state === 'absent');
    if (!mayCome && !found.some(({ state }) => state === 'starting')) return found;
    if (tries === 1) report(`Waiting up to ${ms / 1000} s for the Docker engine to answer`);
    await sleep(RETRY_MS, undefined, { signal });
  }
}

const REMEDIES: Partial<Record<Miss['state'], (address: string) => string>> = {
  forbidden: (address) =>
    `This user may not use the Docker engine at ${address}. To allow it, join the group "docker" ` +
    'and sign in again; for the snap, first create that group and restart the snap.',
  starting: (address) =>
    `The Docker engine at ${address} takes connections, but is starting or stuck. Wait for it, or ` +
    'restart its service.',
  podman: (address) =>
    `The engine at ${address} is Podman, whose containers have writable directories that tests ` +
    'would share. Use Docker or bubblewrap.',
};

/** What to do about an engine that is there but cannot be used, if there is one. */
export function remedyFor(misses: readonly Miss[]): string | undefined {
  return misses.map(({ address, state }) => REMEDIES[state]?.(address)).find(Boolean);
}
