import type { WorkerStatus } from './fleet.js';

/** Repeated calibrations of one host differ by far less. */
const SLOW_RATIO = 1.5;

function median(numbers: readonly number[]): number {
  const sorted = [...numbers].sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/**
 * The IDs of the workers whose calibration took over one and a half times the median of the other
 * hosts'. A host counts once, so that many workers on a slow one do not make it the norm.
 */
export function slowWorkers(workers: WorkerStatus[]): Set<string> {
  const timed = workers.flatMap(({ id, host, isLost, calibrationMs: ms }) =>
    isLost || ms === null ? [] : [{ id, host, ms }],
  );
  const hosts = new Map<string, number>();
  for (const { host, ms } of timed) hosts.set(host, Math.min(ms, hosts.get(host) ?? ms));
  const slow = timed.filter(({ host, ms }) => {
    const others = [...hosts].filter(([name]) => name !== host).map(([, best]) => best);
    return others.length > 0 && ms > SLOW_RATIO * median(others);
  });
  return new Set(slow.map(({ id }) => id));
}
