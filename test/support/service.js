import { spawn } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { until } from './waiting.js';

export const CLI = fileURLToPath(new URL('../../dist/apps/cli/src/main.js', import.meta.url));
const STOP_MS = 30_000;

/** A process that can be killed and started again. All its lives share one log. */
export class Service {
  constructor(name, { argv, env, readyWords, logs }) {
    Object.assign(this, { name, argv, env, readyWords, logFile: join(logs, `${name}.log`) });
  }

  async start() {
    const [program, ...args] = this.argv;
    this.child = spawn(program, args, { env: this.env, stdio: ['ignore', 'pipe', 'pipe'] });
    this.ended = new Promise((resolve) => this.child.on('exit', resolve).on('error', resolve));
    this.output = '';
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        this.output += text;
        appendFileSync(this.logFile, text);
      });
    }
    const isReady = () => this.output.includes(this.readyWords);
    await until(`${this.name} is ready`, () => isReady() || !this.isAlive);
    if (!this.isAlive) throw new Error(`${this.name} ended as it started; see ${this.logFile}`);
  }

  get isAlive() {
    return this.child?.exitCode === null && this.child.signalCode === null;
  }

  signal(name) {
    this.child?.kill(name);
  }

  async kill() {
    this.signal('SIGKILL');
    await this.ended;
  }

  /** Whether it ended when asked to, and in good order. */
  async stop() {
    this.signal('SIGTERM');
    const deadline = setTimeout(() => this.signal('SIGKILL'), STOP_MS);
    const status = await this.ended;
    clearTimeout(deadline);
    return status === 0;
  }
}
