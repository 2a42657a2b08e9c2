/**
 * @typedef {object} Interruption
 * @property {AbortSignal} stop Time to stop in good order. Its reason is the signal's name.
 * @property {AbortSignal} force The user insists, or stopping has taken too long.
 */

/** One Ctrl-C arrives twice, from the terminal and from npm. */
const ECHO_MS = 2000;
const PATIENCE_MS = 60_000;
const PARENT_POLL_MS = 500;

/**
 * Takes over the signals that would end this process before it has cleaned up.
 * @returns {Interruption}
 */
export function watchInterruption() {
  const stop = new AbortController();
  const force = new AbortController();
  let insistent = false;

  /** @param {NodeJS.Signals} name */
  const interrupt = (name) => {
    if (insistent && name === 'SIGINT') force.abort();
    if (stop.signal.aborted) return;
    stop.abort(name);
    setTimeout(() => (insistent = true), ECHO_MS).unref();
    setTimeout(() => force.abort(), PATIENCE_MS).unref();
  };
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, interrupt);

  // npm and its shell can die of a signal without passing it on.
  if (process.env.npm_lifecycle_event) {
    const parent = process.ppid;
    setInterval(() => process.ppid === parent || interrupt('SIGHUP'), PARENT_POLL_MS).unref();
  }
  // Writing to a closed terminal fails, which must not cut the clean-up short.
  process.stderr.on('error', () => {});
  return { stop: stop.signal, force: force.signal };
}
