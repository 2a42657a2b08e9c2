import { Worker } from 'node:worker_threads';
import type { Rendered, RenderJob } from './render.js';

const DEADLINE_MS = 10_000;
const HEAP_MB = 384;

let last: Promise<unknown> = Promise.resolve();

function renderInThread(job: RenderJob): Promise<Rendered | null> {
  return new Promise((resolve) => {
    const thread = new Worker(new URL('./render-thread.js', import.meta.url), {
      workerData: job,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
    });
    const deadline = setTimeout(() => void thread.terminate(), DEADLINE_MS);
    thread.once('message', resolve).once('error', () => resolve(null));
    thread.once('exit', () => {
      clearTimeout(deadline);
      resolve(null);
    });
  });
}

/**
 * Renders in a thread of its own, one statement at a time, since a large one takes seconds. Null if
 * it ran out of time or memory.
 */
export function renderAside(job: RenderJob): Promise<Rendered | null> {
  const rendered = last.then(() => renderInThread(job));
  last = rendered.catch(() => null);
  return rendered;
}
