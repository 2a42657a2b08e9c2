import { setTimeout as sleep } from 'node:timers/promises';
import type { Response } from 'express';

/** Hints can be lost, and a place in the queue changes without any. */
const POLL_MS = 2000;
/** Hints that come together cost one read. A result waits this long at most. */
const LEAST_GAP_MS = 5;
/** The browser then connects again, and so passes the session rules again. */
const STREAM_MS = 60_000;

export interface EventSource<T> {
  /** Calls its listener when there may be news. Returns the way to stop. */
  watch(listener: () => void): () => void;
  read(): Promise<T>;
}

/** Sends a state as server-sent events each time it changes, until it is done or the browser leaves. */
export async function streamEvents<T extends { done: boolean }>(
  response: Response,
  source: EventSource<T>,
): Promise<void> {
  let wake = new AbortController();
  const nudge = (): void => wake.abort();
  const unwatch = source.watch(nudge);
  response.once('close', nudge);
  response
    .set({ 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' })
    .write('retry: 500\n\n');

  try {
    let sent = '';
    for (const deadline = Date.now() + STREAM_MS; !response.closed && Date.now() < deadline;) {
      wake = new AbortController();
      const state = await source.read();
      const text = JSON.stringify(state);
      if (text !== sent) response.write(`data: ${text}\n\n`);
      sent = text;
      if (state.done) break;
      await sleep(LEAST_GAP_MS);
      await sleep(POLL_MS, undefined, { signal: wake.signal }).catch(() => undefined);
    }
    response.end();
  } finally {
    unwatch();
  }
}
