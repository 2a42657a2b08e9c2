import { Refusal } from '#libs/errors';
import type { TerminalJob, TerminalLine, TerminalLink } from '#libs/jobs';
import type { Compiler } from '#libs/judge';
import type { Logger } from '#libs/runtime';
import type { Sandbox, SandboxPool } from '#libs/sandbox';
import type { Store } from '#libs/store';
import { printable } from '#libs/text';
import { FileSet } from './file-set.js';
import { build } from './program-actions.js';
import { limitsOf, optionsOf } from './step-settings.js';

const CPU_MS = 30_000;
const OUTPUT_KB = 1024;
const CHECK_MS = 1000;

/** One program's life at a terminal: what was typed, and when anything last was. */
class Conversation {
  lastKeyAt = Date.now();
  private early: Buffer[] = [];
  private deliver?: (keys: Uint8Array) => void;

  type(keys: Buffer): void {
    this.lastKeyAt = Date.now();
    if (this.deliver) this.deliver(keys);
    else this.early.push(keys);
  }

  /** Keys typed while the program was compiling reach it now. */
  begin(deliver: (keys: Uint8Array) => void): void {
    [this.deliver, this.lastKeyAt] = [deliver, Date.now()];
    for (const keys of this.early.splice(0)) deliver(keys);
  }
}

/** The worker's part of a terminal. */
export class TerminalHandler {
  constructor(
    private readonly store: Store,
    private readonly pool: SandboxPool,
    private readonly compiler: Compiler,
    private readonly link: TerminalLink,
    private readonly logger: Logger,
  ) {}

  async handle(job: TerminalJob, stopping: AbortSignal): Promise<void> {
    const {
      id,
      workspace: { account },
      idleSeconds,
    } = job;
    if (!(await this.link.isHeld(account, id))) return;
    const ended = new AbortController();
    const conversation = new Conversation();
    const line = await this.link.join(id, 'program', (message) => {
      if (message.type === 'data') conversation.type(message.bytes);
      else ended.abort('');
    });
    const timer = setInterval(() => {
      line.send({ type: 'alive' });
      if (Date.now() - conversation.lastKeyAt > idleSeconds * 1000)
        ended.abort(`Closed after ${idleSeconds} s without typing.`);
      // Its gateway may have died without a word.
      this.link.isHeld(account, id).then(
        (held) => held || ended.abort(''),
        () => ended.abort(''),
      );
    }, CHECK_MS);

    let reason = 'The judge failed. Try again.';
    try {
      const signal = AbortSignal.any([stopping, ended.signal]);
      reason = await this.pool.use(
        (sandbox) => this.converse(job, sandbox, line, conversation),
        signal,
      );
    } catch (error) {
      if (ended.signal.aborted) reason = String(ended.signal.reason);
      else if (error instanceof Refusal) reason = error.message;
      else this.logger.warn({ err: error, jobId: id }, 'terminal failed');
    } finally {
      clearInterval(timer);
      line.send({ type: 'end', reason });
      line.leave();
    }
  }

  /** Returns how the program ended. */
  private async converse(
    job: TerminalJob,
    sandbox: Sandbox,
    line: TerminalLine,
    conversation: Conversation,
  ): Promise<string> {
    const show = (bytes: Buffer): void => line.send({ type: 'data', bytes });
    const say = (text: string): void => show(Buffer.from(printable(text).replaceAll('\n', '\r\n')));
    const files = await FileSet.load(this.store, job.workspace, job.parent);
    const options = optionsOf(files);
    const { program, deed } = await build(
      { sandbox, compiler: this.compiler },
      files,
      files.get(job.program),
      options,
    );
    say(deed.log);
    if (!program) return 'Compile Error';

    say(`$ ${program.commandLine(job.args)}\n`);
    const limits = {
      ...limitsOf('solution', options, program.parts.language),
      cpuMs: CPU_MS,
      outputKb: OUTPUT_KB,
      wallMs: job.totalSeconds * 1000,
    };
    const { failure, ending } = await program.converse(sandbox, limits, {
      args: job.args,
      onOutput: show,
      onReady: (type) => conversation.begin(type),
    });
    if (ending.cause === 'limit' && ending.limit === 'wall')
      return `Closed after ${job.totalSeconds} s, the most that a terminal lasts.`;
    return failure?.score ?? 'The program has ended.';
  }
}
