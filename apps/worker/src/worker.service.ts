import { Fleet, JobConsumer, type JobHandlers, type JobQueue, Leases, Locks } from '#libs/jobs';
import { Sweeper, TerminalConsumer, TerminalLink } from '#libs/jobs';
import { Compiler, startProvenPool } from '#libs/judge';
import { Actions } from '#libs/projects';
import { type Logger, requireRedisUrl, type Settings } from '#libs/runtime';
import { chooseProvider, PACKAGE_ROOT, type SandboxPool } from '#libs/sandbox';
import type { Store } from '#libs/store';
import { JudgeHandlers, TimeLimits } from '#libs/submissions';
import { TaskHandler, TerminalHandler } from '#libs/workspace';

export interface WorkerOptions {
  settings: Settings;
  store: Store;
  logger: Logger;
  /** Given the number of cores, how many jobs to run at once. */
  slots: (cores: number) => number;
  /** How long running jobs may go on once the worker is asked to stop. */
  drainMs: number;
  /** More directories to keep from programs, besides the data directory. */
  hidden?: string[];
  report?: (line: string) => void;
  /** How long to wait for an engine that is starting. */
  engineWaitMs?: number;
}

/** Takes jobs from the queue and runs them in a pool of sandboxes, once it is told to. */
export class WorkerService {
  readonly compiler: Compiler;
  readonly consumer: JobConsumer;
  private readonly link: TerminalLink;
  private readonly terminals: TerminalConsumer;
  private sweeper?: Sweeper;
  private lastSweep?: Promise<void>;
  private isTaking = true;

  private constructor(
    readonly id: string,
    readonly pool: SandboxPool,
    readonly slots: number,
    private readonly queue: JobQueue,
    private readonly options: WorkerOptions,
  ) {
    const { settings, store, logger } = options;
    const redisUrl = requireRedisUrl(settings);
    this.compiler = new Compiler(pool.provider.identity, store.programs);
    this.consumer = new JobConsumer(store, queue, this.handlers(), logger, {
      redisUrl,
      slots,
      workerId: id,
    });
    this.link = new TerminalLink(redisUrl, queue);
    const handler = new TerminalHandler(store, pool, this.compiler, this.link, logger);
    this.terminals = new TerminalConsumer(
      { redisUrl, prefix: queue.prefix, slots },
      (job, signal) => handler.handle(job, signal),
    );
    this.setTaking(false);
  }

  static async start(id: string, queue: JobQueue, options: WorkerOptions): Promise<WorkerService> {
    const { settings, store, logger } = options;
    const fleet = new Fleet(queue);
    const provider = await chooseProvider({
      choice: settings.EPM_SANDBOX,
      env: process.env,
      hidden: [settings.EPM_DATA, PACKAGE_ROOT, ...(options.hidden ?? [])],
      report: options.report ?? ((line) => logger.info(line)),
      engineWaitMs: options.engineWaitMs,
      owner: {
        site: store.siteId,
        worker: id,
        isSilent: async (worker) => (await fleet.countDead([worker])) > 0,
      },
    });
    await fleet.noteStarting(id).catch(() => undefined);
    const slots = options.slots(provider.cores);
    const pool = await startProvenPool(provider, {
      slots,
      jobsPerSandbox: settings.EPM_JOBS_PER_SANDBOX,
      onWarning: (message) => logger.warn(message),
    });
    return new WorkerService(id, pool, slots, queue, options);
  }

  get busySlots(): number {
    return this.consumer.busySlots + this.terminals.busySlots;
  }

  /** What is under way goes on either way. Neither waits for Redis. */
  setTaking(isTaking: boolean): void {
    if (isTaking === this.isTaking) return;
    this.isTaking = isTaking;
    const { settings, store, logger } = this.options;
    Promise.all([this.consumer.setTaking(isTaking), this.terminals.setTaking(isTaking)]).catch(
      (error: unknown) => logger.warn({ err: error }, 'cannot pause or resume'),
    );
    // The volume of a worker that takes no jobs may be a stale copy, and must not feed the queue.
    if (!isTaking) this.lastSweep = this.sweeper?.stop();
    else if (settings.EPM_SWEEPER === 'on') {
      this.sweeper = new Sweeper(store, this.queue, logger);
      this.sweeper.start();
    }
  }

  async close(): Promise<void> {
    const { drainMs } = this.options;
    this.setTaking(false);
    try {
      await Promise.all([this.consumer.close(drainMs), this.terminals.close(drainMs)]);
      await this.lastSweep;
    } finally {
      this.link.close();
      await this.pool.close();
    }
  }

  private handlers(): JobHandlers {
    const { pool, compiler, queue } = this;
    const { store } = this.options;
    const timeLimits = new TimeLimits(store, pool, compiler, new Leases(queue));
    const actions = new Actions(store, new Locks(queue));
    const judge = new JudgeHandlers(store, pool, compiler, timeLimits, actions);
    const tasks = new TaskHandler(store, pool, compiler, actions);
    return {
      compile: (job, context) => judge.compile(job, context),
      run: (job, context) => judge.run(job, context),
      work: (job, context) => tasks.work(job, context),
      measure: (job, context) => timeLimits.work(job, context),
    };
  }
}
