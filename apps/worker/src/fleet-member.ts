import { availableParallelism, hostname, loadavg } from 'node:os';
import { Fleet, HEARTBEAT_MS, type JobQueue, type WorkerReport } from '#libs/jobs';
import { type Logger, Routine } from '#libs/runtime';
import { differencesOf } from './differences.js';
import { checkDisk, HealthCheck } from './health.js';
import { Profile } from './profile.js';
import type { SiteCheck } from './site-check.js';
import type { WorkerOptions, WorkerService } from './worker.service.js';

const COMPARE_MS = 10_000;

/** Decides whether a worker takes jobs, and tells the fleet and the log. */
export class FleetMember {
  private readonly fleet: Fleet;
  private readonly logger: Logger;
  private readonly checks: HealthCheck[];
  private readonly profile: Profile;
  private readonly heartbeat = new Routine(
    () => this.beat(),
    () => HEARTBEAT_MS,
  );
  private readonly siteWatch = new Routine(
    () => this.site.renew().then(() => this.apply()),
    () => HEARTBEAT_MS,
  );
  private readonly comparison = new Routine(
    () => this.compare(),
    () => COMPARE_MS,
  );
  private readonly startedAt = Date.now();
  private toolchainDifferences: string[] = [];
  private drainAsked = false;
  private isStopping = false;
  private told: Pick<WorkerReport, 'state' | 'fault' | 'differences'> = {
    state: 'working',
    fault: null,
    differences: [],
  };

  constructor(
    private readonly service: WorkerService,
    private readonly site: SiteCheck,
    private readonly queue: JobQueue,
    { settings: { EPM_DATA: root }, store, logger }: WorkerOptions,
  ) {
    this.fleet = new Fleet(queue);
    this.logger = logger;
    const apply = (): void => this.apply();
    this.checks = [
      new HealthCheck('The sandbox', () => service.pool.check(), apply),
      new HealthCheck(`The data directory ${root}`, () => checkDisk(root, store), apply),
    ];
    this.profile = new Profile(service, logger, () => this.comparison.run());
  }

  get isConnected(): boolean {
    return this.queue.connected;
  }

  get report(): WorkerReport {
    const { id, slots, pool, busySlots } = this.service;
    const { standing } = this.site;
    const faults = this.checks.flatMap(({ fault }) => fault ?? []);
    if (standing.kind !== 'admitted') faults.push(standing.reason);
    const fault = faults.join(' ') || null;
    const ofDrain = busySlots > 0 ? 'draining' : 'drained';
    return {
      id,
      host: hostname(),
      pid: process.pid,
      startedAt: this.startedAt,
      state: this.drainAsked || this.isStopping ? ofDrain : fault ? 'ailing' : 'working',
      fault,
      slots,
      cores: availableParallelism(),
      load: loadavg()[0] ?? 0,
      sandbox: pool.provider.kind,
      versions: this.profile.versions,
      differences: [
        ...(standing.kind === 'admitted' ? standing.differences : []),
        ...this.toolchainDifferences,
      ],
      calibrationMs: this.profile.calibrationMs,
    };
  }

  async start(): Promise<void> {
    this.service.consumer.on('ended', ({ error }) => {
      if (error) for (const check of this.checks) check.run();
    });
    this.queue.redis.on('ready', () => {
      this.siteWatch.run();
      this.heartbeat.run();
    });
    await this.beat();
    for (const routine of [this.heartbeat, this.siteWatch]) routine.schedule();
    for (const routine of [this.profile, this.comparison, ...this.checks]) routine.run();
  }

  /** Drains, and goes on reporting until that is done. */
  async stop(): Promise<void> {
    this.isStopping = true;
    this.apply();
    // Not awaited: a check may hang with what it checks.
    for (const routine of [this.profile, this.siteWatch, this.comparison, ...this.checks])
      void routine.stop();
    try {
      await this.service.close();
    } finally {
      await this.heartbeat.stop();
      await this.fleet.signOff(this.service.id).catch(() => undefined);
    }
  }

  private async beat(): Promise<void> {
    const { report, drainAsked } = this;
    this.drainAsked = await this.fleet.report(report, drainAsked).catch(() => drainAsked);
    this.apply();
  }

  private async compare(): Promise<void> {
    const workers = await this.fleet.list().catch(() => null);
    if (workers) this.toolchainDifferences = differencesOf(this.report, workers);
    this.apply();
  }

  private apply(): void {
    const { report, told, logger } = this;
    const { state, fault, differences } = report;
    this.service.setTaking(state === 'working');
    this.told = report;

    const news = differences.filter((difference) => !told.differences.includes(difference));
    for (const difference of news) logger.warn({ difference }, 'worker differs from the site');
    if (fault && fault !== told.fault) logger.error({ fault }, 'worker ailing');
    if (state !== told.state && state !== 'ailing') logger.info(`worker ${state}`);
    if (state !== told.state || fault !== told.fault || news.length > 0) this.heartbeat.run();
  }
}
