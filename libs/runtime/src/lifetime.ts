const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Resolves once the process is asked to stop, or the process that forked it is gone. Later signals
 * are ignored: npm and a terminal each pass on the same Ctrl-C, and stopping has its own deadlines.
 */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of STOP_SIGNALS) process.on(signal, () => resolve());
    process.once('disconnect', resolve);
    if (process.send && !process.connected) resolve();
  });
}

type Close = () => unknown;

/** Things to close, last opened first. One that fails does not keep the others open. */
export class Closers {
  private readonly steps: Close[] = [];

  add(step: Close): void {
    this.steps.push(step);
  }

  async close(): Promise<void> {
    const step = this.steps.pop();
    if (!step) return;
    try {
      await step();
    } finally {
      await this.close();
    }
  }
}

/** Runs `work`, then closes whatever it opened, however it ended. */
export async function withClosers<T>(work: (closers: Closers) => Promise<T>): Promise<T> {
  const closers = new Closers();
  try {
    return await work(closers);
  } finally {
    await closers.close();
  }
}
