import type { Progress } from './contract.js';

const INTERVAL_MS = 100;

/** Sends the latest progress a few times a second at most, however fast the tests go. */
export class ProgressReporter {
  private unsent?: Progress;
  private pause?: NodeJS.Timeout;

  constructor(private readonly send: (progress: Progress) => Promise<void>) {}

  report(progress: Progress): void {
    this.unsent = progress;
    if (!this.pause) this.flush();
  }

  stop(): void {
    clearTimeout(this.pause);
  }

  private flush(): void {
    const progress = this.unsent;
    this.unsent = undefined;
    this.pause = progress && setTimeout(() => this.flush(), INTERVAL_MS);
    if (progress) this.send(progress).catch(() => undefined);
  }
}
