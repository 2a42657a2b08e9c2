import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import type { Response } from 'express';
import { type ContestView, Feed } from '#libs/contests';
import { Refusal } from '#libs/errors';

/** By the clock and not by a worker's hint, so that no event's timing tells of a frozen result. */
const POLL_MS = 500;
/** CLICS allows two minutes, but proxies commonly give up after one. */
const KEEP_ALIVE_MS = 20_000;

interface FeedRequest {
  /** Checks the client's token and access again. */
  look: () => Promise<ContestView>;
  sinceToken: string | undefined;
  /** False for a feed that ends once it has told all that there is. */
  follows: boolean;
}

/** Writes event feeds, no faster than their clients read. */
@Injectable()
export class FeedStreams implements OnModuleDestroy {
  private readonly running = new Set<AbortController>();

  /** Clients then go on at another gateway, and this one need not wait for them. */
  onModuleDestroy(): void {
    for (const stop of this.running) stop.abort();
  }

  async send(response: Response, request: FeedRequest): Promise<void> {
    const view = await request.look();
    const feed = new Feed(view, request.sinceToken);
    const stop = new AbortController();
    if (response.closed) return;
    response.once('close', () => stop.abort());
    response.set({ 'Content-Type': 'application/x-ndjson', 'X-Accel-Buffering': 'no' });
    if (request.follows) this.running.add(stop);
    try {
      await pump(response, feed, view, request, stop.signal);
    } catch (error) {
      // One who has lost their access is told why when they connect again.
      const hasEnded = stop.signal.aborted || (request.follows && error instanceof Refusal);
      if (!hasEnded) throw error;
    } finally {
      this.running.delete(stop);
    }
    response.end();
  }
}

async function pump(
  response: Response,
  feed: Feed,
  first: ContestView,
  { look, follows }: FeedRequest,
  signal: AbortSignal,
): Promise<void> {
  let writtenAt = Date.now();
  for (let view = first; !signal.aborted; view = await look()) {
    const { events, isBehind } = feed.read(view);
    if (events.length > 0 || Date.now() - writtenAt >= KEEP_ALIVE_MS) {
      const hasRoom = response.write(
        `${events.map((event) => JSON.stringify(event)).join('\n')}\n`,
      );
      if (!hasRoom) await once(response, 'drain', { signal });
      writtenAt = Date.now();
    }
    if (isBehind) continue;
    if (!follows) return;
    await sleep(POLL_MS, undefined, { signal });
  }
}
