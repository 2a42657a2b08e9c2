import type { ResultEvent } from '../src/pages/problem/contract.js';

const RECONNECT_MS = 3000;
const FAILURES_TOLD = 2;

/** Follows one attempt at a time. A hidden tab holds no stream: a browser allows a site only six. */
export class ResultWatcher<Event extends object = ResultEvent> {
  private url: string | null = null;
  private stream?: EventSource;
  private retry?: number;
  private failures = 0;

  constructor(
    private readonly onEvent: (event: Event) => void,
    private readonly onTrouble?: () => void,
  ) {
    document.addEventListener('visibilitychange', () => this.connect());
  }

  watch(url: string | null): void {
    this.url = url;
    this.connect();
  }

  private connect(): void {
    this.stream?.close();
    clearTimeout(this.retry);
    if (!this.url || document.hidden) return;
    const stream = (this.stream = new EventSource(this.url));
    stream.onmessage = ({ data }: MessageEvent<string>) => {
      const event = JSON.parse(data) as Event;
      this.failures = 0;
      if ('done' in event && event.done) this.watch(null);
      this.onEvent(event);
    };
    // A browser reconnects by itself after a break, but not after an error status.
    stream.onerror = () => {
      if (stream.readyState !== EventSource.CLOSED) return;
      if (++this.failures === FAILURES_TOLD) this.onTrouble?.();
      this.retry = setTimeout(() => this.connect(), RECONNECT_MS);
    };
  }
}
