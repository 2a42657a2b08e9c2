import { messageOf } from '#libs/errors';
import { isOutage } from '#libs/jobs';
import { LANGUAGES } from '#libs/judge';
import { EPM_VERSION, type Logger, Routine } from '#libs/runtime';
import type { WorkerService } from './worker.service.js';

const RETRY_MS = 5000;
const RECALIBRATE_MS = 5 * 60_000;

/** What a worker's sandbox has and how fast it is, found out between jobs so as to delay no start. */
export class Profile extends Routine {
  readonly versions: Record<string, string> = { EPM: EPM_VERSION, Node: process.versions.node };
  calibrationMs: number | null = null;
  private isCurrent = false;

  constructor(
    private readonly service: WorkerService,
    private readonly logger: Logger,
    onChange: () => void,
  ) {
    super(
      async () => {
        this.isCurrent = false;
        await this.update().then(onChange, (error: unknown) =>
          logger.debug({ err: error }, 'cannot profile the sandbox'),
        );
      },
      () => (this.isCurrent ? RECALIBRATE_MS : RETRY_MS),
    );
  }

  private async update(): Promise<void> {
    const { pool, compiler } = this.service;
    // Jobs on neighbouring cores would slow it, but a first figure is better than none.
    const isIdle = this.service.busySlots === 0;
    if (isIdle || this.calibrationMs === null)
      this.calibrationMs = await pool.use((sandbox) => sandbox.calibrate());
    for (const language of LANGUAGES.filter(({ name }) => !(name in this.versions))) {
      this.versions[language.name] = await pool.use((sandbox) =>
        compiler.version(sandbox, language).catch((error: unknown) => {
          // A runner that cannot start a program says so and exits.
          const isMissing = !sandbox.isLost || messageOf(error).includes('cannot start');
          if (isOutage(error) || !isMissing) throw error;
          this.logger.warn({ err: error }, `the sandbox lacks ${language.name}`);
          return 'missing';
        }),
      );
    }
    this.isCurrent = isIdle;
  }
}
