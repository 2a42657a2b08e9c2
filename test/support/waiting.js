import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 50;
const PATIENCE_MS = 90_000;

/** Aborted when the suite is interrupted, or has ended. Every wait gives way to it. */
export const stopping = new AbortController();
setMaxListeners(Infinity, stopping.signal);

export const pause = (ms) => sleep(ms, undefined, { signal: stopping.signal });

/** The first truthy value of `look`, or null after `patienceMs`. A throw counts as "not yet". */
export async function poll(look, patienceMs) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await pause(POLL_MS)) {
    const value = await Promise.resolve()
      .then(look)
      .catch(() => null);
    if (value) return value;
  }
  return null;
}

export async function until(what, look, patienceMs = PATIENCE_MS) {
  const value = await poll(look, patienceMs);
  if (!value) throw new Error(`waited ${patienceMs / 1000} s in vain until ${what}`);
  return value;
}
