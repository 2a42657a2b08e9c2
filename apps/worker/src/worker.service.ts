import {
  consumeTerminals,
  JobConsumer,
  type JobHandlers,
  JobQueue,
  Leases,
  Locks,
  Sweeper,
  TerminalLink,
} from '#libs/jobs';
import { Compiler } from '#libs/judge';
import { randomId } from '#libs/names';
import { Actions } from '#libs/projects';
import { Closers, type Logger, requireRedisUrl, type Settings } from '#libs/runtime';
import { chooseProvider, PACKAGE_ROOT, type Provider, SandboxPool } from '#libs/sandbox';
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
}

/** Takes jobs from the queue and runs them in a pool of sandboxes. */
export class WorkerService {
  private constructor(
    readonly provider: Provider,
    readonly slots: number,
    private readonly closers: Closers,
  ) {}

  static async start(options: WorkerOptions): Promise<WorkerService> {
    const { settings, store, logger } = options;
    const redisUrl = requireRedisUrl(settings);
    const provider = await chooseProvider({
      choice: settings.EPM_SANDBOX,
      env: process.env,
      hidden: [settings.EPM_DATA, PACKAGE_ROOT, ...(options.hidden ?? [])],
      report: options.report ?? ((line) => logger.info(line)),
    });
    const slots = options.slots(provider.cores);
    const pool = await SandboxPool.start(provider, {
      slots,
      jobsPerSandbox: settings.EPM_JOBS_PER_SANDBOX,
      onWarning: (message) => logger.warn(message),
    });

    const closers = new Closers();
    closers.add(() => pool.close());
    const queue = await JobQueue.connect(redisUrl, store.siteId, logger);
    closers.add(() => queue.close());
    const compiler = new Compiler(provider.identity, store.programs);
    const timeLimits = new TimeLimits(store, pool, compiler, new Leases(queue));
    const actions = new Actions(store, new Locks(queue));
    const judge = new JudgeHandlers(store, pool, compiler, timeLimits, actions);
    const tasks = new TaskHandler(store, pool, compiler);
    const handlers: JobHandlers = {
      compile: (job, context) => judge.compile(job, context),
      run: (job, context) => judge.run(job, context),
      work: (job, context) => tasks.work(job, context),
      measure: (job, context) => timeLimits.work(job, context),
    };
    const consumer = new JobConsumer(store, queue, handlers, logger, {
      redisUrl,
      slots,
      workerId: randomId(),
    });
    closers.add(() => consumer.close(options.drainMs));
    const link = new TerminalLink(redisUrl, queue);
    closers.add(() => link.close());
    const terminals = new TerminalHandler(store, pool, compiler, link, logger);
    closers.add(
      consumeTerminals({ redisUrl, prefix: queue.prefix, slots }, (job, signal) =>
        terminals.handle(job, signal),
      ),
    );
    const sweeper = new Sweeper(store, queue, logger);
    if (settings.EPM_SWEEPER === 'on') sweeper.start();
    closers.add(() => sweeper.stop());
    return new WorkerService(provider, slots, closers);
  }

  /** Nest calls this as the application closes. */
  onApplicationShutdown(): Promise<void> {
    return this.closers.close();
  }
}
