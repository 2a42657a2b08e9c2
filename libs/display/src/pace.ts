import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 5;

/** Work that yields wherever it may be interrupted. */
export type Work<Result> = Generator<undefined, Result>;

/** Runs work in short slices, so that timers, such as the one that renews a job's lock, fire. */
export async function paced<Result>(work: Work<Result>, signal?: AbortSignal): Promise<Result> {
  while (true) {
    await setImmediate();
    signal?.throwIfAborted();
    const end = performance.now() + SLICE_MS;
    do {
      const step = work.next();
      if (step.done) return step.value;
    } while (performance.now() < end);
  }
}
