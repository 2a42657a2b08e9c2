import { HostFault, messageOf } from '#libs/errors';
import type { Provider } from './provider.js';
import { Sandbox } from './sandbox.js';

export interface PoolOptions {
  slots: number;
  /** A sandbox is replaced after this many jobs. */
  jobsPerSandbox: number;
  /** Hears of faults that cost no job. */
  onWarning: (message: string) => void;
}

interface Slot {
  jobs: number;
  edition?: string;
  /** Null once a start has failed; the next job tries again. */
  ready: Promise<Sandbox | null>;
}

const TIDY_INTERVAL_MS = 60_000;

/** Keeps one warm sandbox in each slot, and lends it to one job at a time. */
export class SandboxPool {
  private readonly slots: Slot[];
  private readonly idle: Slot[];
  private readonly waiting: ((slot: Slot) => void)[] = [];
  private readonly tidyTimer = setInterval(() => this.tidy(), TIDY_INTERVAL_MS).unref();
  private tidying?: Promise<void>;
  private closed = false;

  private constructor(
    readonly provider: Provider,
    private readonly options: PoolOptions,
  ) {
    this.slots = Array.from({ length: options.slots }, () => ({
      jobs: 0,
      ready: Promise.resolve(null),
    }));
    this.idle = [...this.slots];
  }

  /** Throws a HostFault unless every slot starts. */
  static async start(provider: Provider, options: PoolOptions): Promise<SandboxPool> {
    const pool = new SandboxPool(provider, options);
    pool.tidy();
    try {
      await Promise.all(pool.slots.map((slot) => pool.launch(slot)));
      return pool;
    } catch (error) {
      await pool.close();
      throw error;
    }
  }

  /** Throws a HostFault where no sandbox can be had, or the engine fails under `work`. */
  async use<T>(work: (sandbox: Sandbox) => Promise<T>, signal?: AbortSignal): Promise<T> {
    const slot = this.idle.pop() ?? (await new Promise<Slot>((give) => this.waiting.push(give)));
    let sandbox: Sandbox | undefined;
    let healthy = false;
    const abort = (): void => void sandbox?.close();
    try {
      sandbox = await this.liveSandbox(slot);
      signal?.throwIfAborted();
      signal?.addEventListener('abort', abort);
      const result = await work(sandbox);
      healthy = !sandbox.suspect;
      return result;
    } catch (error) {
      if (sandbox?.isLost && !signal?.aborted) {
        // A sandbox that died with its engine says nothing of the job: then this throws instead.
        const lost = sandbox;
        sandbox = undefined;
        await this.replace(slot, lost);
      }
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
      if (sandbox) slot.ready = this.recycle(slot, sandbox, healthy);
      this.release(slot);
    }
  }

  /** Replaces the idle sandboxes that have died. Throws a HostFault where jobs would find none. */
  async check(): Promise<void> {
    await this.provider.check();
    this.tidy();
    const checks = this.idle.splice(0).map(async (slot) => {
      await this.liveSandbox(slot).finally(() => this.release(slot));
    });
    await Promise.all(checks);
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.tidyTimer);
    await Promise.all(this.slots.map(async (slot) => (await slot.ready)?.close()));
  }

  private release(slot: Slot): void {
    const next = this.waiting.shift();
    if (next) next(slot);
    else this.idle.push(slot);
  }

  private async replace(slot: Slot, lost: Sandbox): Promise<void> {
    slot.ready = Promise.resolve(null);
    await Promise.all([this.provider.check(), lost.close()]);
    await this.launch(slot);
  }

  /** An idle sandbox may have died with its engine; that should cost the job nothing. */
  private async liveSandbox(slot: Slot): Promise<Sandbox> {
    const sandbox = await slot.ready;
    const isCurrent = slot.edition === this.provider.edition();
    if (sandbox && isCurrent && (await this.wipes(sandbox))) return sandbox;
    await sandbox?.close();
    return this.launch(slot);
  }

  private async recycle(slot: Slot, sandbox: Sandbox, healthy: boolean): Promise<Sandbox | null> {
    const worn = ++slot.jobs >= this.options.jobsPerSandbox;
    if (healthy && !worn && (await this.wipes(sandbox))) return sandbox;
    await sandbox.close();
    return this.open(slot).catch((error: unknown) => {
      this.warn(error);
      return null;
    });
  }

  private async wipes(sandbox: Sandbox): Promise<boolean> {
    try {
      await sandbox.wipe();
      return true;
    } catch (error) {
      this.warn(error);
      return false;
    }
  }

  private launch(slot: Slot): Promise<Sandbox> {
    const opening = this.open(slot);
    slot.ready = opening.catch(() => null);
    return opening;
  }

  private async open(slot: Slot): Promise<Sandbox> {
    if (this.closed) throw new HostFault('The worker is stopping.');
    slot.jobs = 0;
    slot.edition = this.provider.edition();
    try {
      return await Sandbox.open(await this.provider.launch());
    } catch (cause) {
      const message = `Cannot start a sandbox (${this.provider.description}): ${messageOf(cause)}`;
      throw this.provider.diagnose(messageOf(cause)) ?? new HostFault(message, { cause });
    }
  }

  private tidy(): void {
    this.tidying ??= this.provider
      .removeAbandoned()
      .catch((error: unknown) => this.warn(error))
      .finally(() => (this.tidying = undefined));
  }

  private warn(error: unknown): void {
    if (!this.closed) this.options.onWarning(messageOf(error));
  }
}
