/** Work that is done again and again, never twice at once. It must not reject. */
export class Routine {
  private timer?: NodeJS.Timeout;
  private running?: Promise<void>;
  private isWanted = false;
  private isStopped = false;

  constructor(
    private readonly work: () => Promise<void>,
    private readonly pauseMs: () => number,
  ) {}

  /** Starts a round now, or as soon as the one under way has ended. */
  run(): void {
    if (this.isStopped) return;
    this.isWanted = this.running !== undefined;
    if (this.isWanted) return;
    clearTimeout(this.timer);
    this.running = this.work().finally(() => {
      this.running = undefined;
      this.schedule(this.isWanted ? 0 : this.pauseMs());
    });
  }

  schedule(delayMs = this.pauseMs()): void {
    clearTimeout(this.timer);
    if (!this.isStopped) this.timer = setTimeout(() => this.run(), delayMs);
  }

  /** Resolves once the round under way has ended. */
  async stop(): Promise<void> {
    this.isStopped = true;
    clearTimeout(this.timer);
    await this.running;
  }
}

/** Rejects with `complaint` unless `work` settles in time. The work itself goes on. */
export async function inTime<T>(ms: number, complaint: string, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(complaint)), ms).unref();
  });
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}
