import type { Response } from 'express';
import type { ContestEvent } from '../contract.js';

/** The browser then connects again, and so passes the session rules again. */
const STREAM_MS = 60_000;
/** So that browsers which came together do not come back together. */
const JITTER_MS = 10_000;
/** Whoever is this far behind is dropped, and gets the board afresh on coming back. */
const MOST_UNSENT_BYTES = 1024 * 1024;

/** `id` comes back as Last-Event-ID. */
export function encode(event: ContestEvent, id?: string): Buffer {
  return Buffer.from(`${id ? `id: ${id}\n` : ''}data: ${JSON.stringify(event)}\n\n`);
}

/** One browser's stream of server-sent events. */
export class Outlet {
  /** Kept here, since each look asks it of every viewer, and a response's own getters are slow. */
  isOpen: boolean;

  private readonly deadline: number;
  private readonly told = new Map<keyof ContestEvent, Buffer>();

  /** A request that does not ask for a stream is told how things stand, once. */
  constructor(private readonly response: Response) {
    const isStream = response.req.get('Accept')?.includes('text/event-stream');
    this.deadline = isStream ? Date.now() + STREAM_MS - Math.random() * JITTER_MS : 0;
    this.isOpen = !response.closed && !response.destroyed;
    response
      .once('close', () => (this.isOpen = false))
      .set({ 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' })
      .write('retry: 500\n\n');
  }

  get isDue(): boolean {
    return Date.now() >= this.deadline;
  }

  send(bytes: Buffer): void {
    if (!this.isOpen) return;
    this.isOpen = this.response.writableLength <= MOST_UNSENT_BYTES;
    if (this.isOpen) this.response.write(bytes);
    else this.response.destroy();
  }

  /** Only news is sent, so that not even an event's time tells of what its viewer may not see. */
  tell(part: keyof ContestEvent, bytes: Buffer): void {
    if (this.told.get(part)?.equals(bytes)) return;
    this.told.set(part, bytes);
    this.send(bytes);
  }

  close(): void {
    const { response } = this;
    if (!this.isOpen) return;
    this.isOpen = false;
    // A client that reads nothing would otherwise hold its bytes for ever.
    const patience = setTimeout(() => response.destroy(), JITTER_MS).unref();
    response.once('close', () => clearTimeout(patience)).end();
  }
}
