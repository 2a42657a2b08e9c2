import { setTimeout } from 'node:timers/promises';
import type { Logger, Settings } from '#libs/runtime';
import type { CleaningMark, Store } from '#libs/store';
import { Cleaner } from './cleaner.js';

export interface Pace {
  /** Before a slice begins: a gateway that has just started has enough to do. */
  delayMs: number;
  /** Well under the hour between the sweeper's turns, so that no two gateways clean at once. */
  sliceMs: number;
  /** Times as long as it has just worked. */
  rest: number;
}

const PACE: Pace = { delayMs: 60_000, sliceMs: 40 * 60_000, rest: 4 };
const BURST_MS = 20;
const BETWEEN_PASSES_MS = 24 * 3600_000;
/** So that a gateway that is stopped loses little of its slice. */
const MARK_EVERY_MS = 60_000;
const SKIPS_LOGGED = 10;

/** It never keeps a process from ending. Each step is whole in itself, so it may end at any. */
const pause = (ms: number): Promise<void> => setTimeout(ms, undefined, { ref: false });

/** Cleans on from the mark that the last slice left, on whichever gateway that ran. */
export async function cleanSlice(
  store: Store,
  keepOutputDays: number,
  logger: Logger,
  pace: Pace,
): Promise<void> {
  const { volume } = store;
  const mark = await volume.cleaningMark();
  if (mark && 'endedAt' in mark && Math.abs(Date.now() - mark.endedAt) < BETWEEN_PASSES_MS) return;
  const cleaner = new Cleaner(store, { keepOutputDays });
  // On a full disk no mark can be written, and that is when cleaning is needed most.
  const leave = (next: CleaningMark): Promise<void> =>
    volume.setCleaningMark(next).catch(() => undefined);
  const start = performance.now();
  let [rested, marked] = [start, start];
  let stoppedAt: string | undefined;
  for await (const subject of cleaner.subjects(mark && 'after' in mark ? mark.after : undefined)) {
    await cleaner.clean(subject);
    const now = performance.now();
    if (now - start >= pace.sliceMs) {
      stoppedAt = subject.path;
      break;
    }
    if (now - marked > MARK_EVERY_MS) {
      await leave({ after: subject.path });
      marked = now;
    }
    if (now - rested > BURST_MS) {
      await pause(Math.min((now - rested) * pace.rest, MARK_EVERY_MS));
      rested = performance.now();
    }
  }
  await leave(stoppedAt ? { after: stoppedAt } : { endedAt: Date.now() });

  const { skipped, ...counts } = cleaner.report;
  logger.info({ ...counts, skipped: skipped.length, stoppedAt }, 'cleaned up');
  for (const skip of skipped.slice(0, SKIPS_LOGGED))
    logger.warn(skip, 'cannot clean; run "epm fsck"');
}

/** The sweeper's chores. Each returns at once and works on in the background, so that sweeping goes on. */
export function upkeepChores(
  store: Store,
  settings: Pick<Settings, 'EPM_KEEP_OUTPUT_DAYS'>,
  logger: Logger,
  pace = PACE,
): Record<string, () => Promise<void>> {
  let isCleaning = false;
  async function cleanInBackground(): Promise<void> {
    isCleaning = true;
    try {
      await pause(pace.delayMs);
      await cleanSlice(store, settings.EPM_KEEP_OUTPUT_DAYS, logger, pace);
    } catch (error) {
      logger.warn({ err: error }, 'clean-up failed');
    } finally {
      isCleaning = false;
    }
  }
  return {
    clean() {
      if (!isCleaning) void cleanInBackground();
      return Promise.resolve();
    },
  };
}
