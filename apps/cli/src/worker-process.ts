import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { HostFault } from '#libs/errors';
import type { Logger } from '#libs/runtime';
import type { HeldLog } from './held-log.js';
import { tell } from './terminal/output.js';

const RESTART_DELAY_MS = 1000;

/** `epm worker` as a child process, which is restarted if it dies and stops if its parent does. */
export class WorkerProcess {
  private child?: ChildProcess;
  private restart?: NodeJS.Timeout;
  private supervised = false;

  constructor(
    private readonly args: string[],
    private readonly env: NodeJS.ProcessEnv,
    private readonly logger: Logger,
    private readonly log: HeldLog,
  ) {}

  /** Resolves to the worker's summary once it takes jobs. */
  async start(): Promise<string> {
    const child = this.launch();
    const summary = await new Promise<string>((resolve, reject) => {
      child.once('message', resolve);
      child.once('close', () => reject(new HostFault('The worker did not start.')));
    });
    this.supervised = true;
    return summary;
  }

  async stop(): Promise<void> {
    this.supervised = false;
    clearTimeout(this.restart);
    if (this.child?.kill('SIGTERM')) await once(this.child, 'close');
  }

  private launch(): ChildProcess {
    // Detached, so that a Ctrl-C reaches it through stop(), and not as a death to recover from.
    const child = fork(new URL('main.js', import.meta.url), ['worker', ...this.args], {
      env: this.env,
      detached: true,
      stdio: ['inherit', 'inherit', 'pipe', 'ipc'],
    });
    if (child.stderr) {
      createInterface({ input: child.stderr }).on('line', (line) =>
        line.startsWith('{') ? this.log.write(`${line}\n`) : tell(line),
      );
    }
    child.once('exit', (code, signal) => {
      if (!this.supervised) return;
      this.logger.error({ code, signal }, 'the worker ended; starting another');
      this.restart = setTimeout(() => this.launch(), RESTART_DELAY_MS);
    });
    return (this.child = child);
  }
}
