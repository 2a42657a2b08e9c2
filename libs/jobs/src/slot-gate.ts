/** Lets a worker's jobs run side by side, but a job that asks for it alone. First come, first served. */
export class SlotGate {
  private readonly running = new Set<Promise<unknown>>();
  private lastAlone: Promise<unknown> = Promise.resolve();

  pass<T>(alone: boolean, work: () => Promise<T>): Promise<T> {
    const result = Promise.all(alone ? this.running : [this.lastAlone]).then(work);
    const settled: Promise<unknown> = result
      .catch(() => undefined)
      .then(() => this.running.delete(settled));
    this.running.add(settled);
    if (alone) this.lastAlone = settled;
    return result;
  }
}
