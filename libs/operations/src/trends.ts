import { type Period, PERIOD_MS, WAIT_BOUNDS_MS } from '#libs/jobs';
import type { Minute, QueueView, Waits } from './status.js';

const MINUTE_MS = 60_000;
const MINUTES_SHOWN = 60;
export const RECENT_MINUTES = 5;

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

/** Each is the upper bound of the class that holds it. The last class has none, and gives its lower. */
export function waitsOf(periods: readonly Period[]): Waits {
  const counts = [...WAIT_BOUNDS_MS, Infinity].map((_, index) =>
    sum(periods.map(({ waits }) => waits[index] ?? 0)),
  );
  const total = sum(counts);
  const percentile = (percent: number): number => {
    let seen = 0;
    const index = counts.findIndex((count) => (seen += count) * 100 >= total * percent);
    return WAIT_BOUNDS_MS[index] ?? Math.max(...WAIT_BOUNDS_MS);
  };
  return total === 0 ? null : { p50: percentile(50), p95: percentile(95), p99: percentile(99) };
}

/** By the clock's minutes, so that a point keeps its value as it moves along a chart. */
function minutesOf(periods: readonly Period[]): Minute[] {
  const minutes = new Map<number, Period[]>();
  for (const period of periods) {
    const start = period.start - (period.start % MINUTE_MS);
    minutes.set(start, [...(minutes.get(start) ?? []), period]);
  }
  return [...minutes].slice(-MINUTES_SHOWN).map(([start, within]) => {
    const depths = within.flatMap(({ depth }) => depth ?? []);
    return {
      start: new Date(start).toISOString(),
      depth: depths.length > 0 ? Math.max(...depths) : null,
      finished: sum(within.map(({ finished }) => finished)),
      waitMs: waitsOf(within),
    };
  });
}

export function trendsOf(
  periods: readonly Period[],
): Pick<QueueView, 'waitMs' | 'finishedPerMinute' | 'history'> {
  const recent = periods.slice((-RECENT_MINUTES * MINUTE_MS) / PERIOD_MS);
  return {
    waitMs: waitsOf(recent),
    finishedPerMinute: sum(recent.map(({ finished }) => finished)) / RECENT_MINUTES,
    history: minutesOf(periods),
  };
}
