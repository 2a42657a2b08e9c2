import { constants } from 'node:os';
import { Refusal } from '#libs/errors';
import type { Command, Ending, Input, Outcome, Role, Sandbox, Terminal } from '#libs/sandbox';
import type { BuildFlags } from '#libs/store';
import { shellLine } from '#libs/text';
import { type Failure, failureOf, trueEnding } from './failure.js';
import { staticBytesOf } from './languages/elf.js';
import type { Language } from './languages/language.js';
import { type RunLimits, sandboxLimits } from './limits.js';

export interface ProgramText {
  name: string;
  text: string;
}

export interface Execution extends Outcome {
  failure: Failure | null;
  /** A crash that only the log tells of. It explains a wrong output, and spoils no right one. */
  threadFailure: Failure | null;
}

export type Allowance = RunLimits & { javaStackMb: number };

export type Invoke = (
  descriptors: Command['descriptors'],
  options?: {
    args?: readonly string[];
    /** For debugging: a crash would otherwise take the last lines of output with it. */
    flushesLines?: boolean;
    returns?: Command['returns'];
  },
) => Promise<Execution>;

const OUT_OF_MEMORY: Ending = { cause: 'limit', limit: 'memory' };
const THREAD_CRASH: Failure = { verdict: 'RTE', score: 'Uncaught Exception in a Thread' };
/** Past every memory limit. A host that will not reserve so much kills the program as it loads. */
const UNLOADABLE_BYTES = 2 ** 32;
/** Of a terminal's output, enough to hold a runtime's last words. */
const LAST_OUTPUT_BYTES = 16 * 1024;
const MAX_ARGUMENTS = 200;
const MAX_ARGUMENT_KB = 32;

/** A compiled program, held by the worker. */
export class Program {
  constructor(
    readonly parts: {
      role: Role;
      language: Language;
      main: string;
      texts: readonly ProgramText[];
      artifact: Uint8Array;
      flags: BuildFlags;
    },
  ) {}

  /** For display: how a person would start the program. */
  commandLine(args: readonly string[] = []): string {
    return shellLine([...this.parts.language.shown.run(this.parts.main), ...args]);
  }

  /** Stores the program in a sandbox under `label`, and returns the way to run it there. */
  async install(sandbox: Sandbox, label: string, limits: Allowance): Promise<Invoke> {
    return this.invoker(sandbox, await this.store(sandbox, label, limits), limits);
  }

  /** The way to run a command that `store` returned. */
  invoker(sandbox: Sandbox, command: Command, limits: Allowance): Invoke {
    return async (descriptors, { args = [], flushesLines = false, returns } = {}) => {
      checkArguments(args);
      const isWrapped = flushesLines && this.parts.language.speed === 'native';
      const argv = [...(isWrapped ? ['stdbuf', '-oL'] : []), ...command.argv, ...args];
      return this.assess(await sandbox.run({ ...command, argv, descriptors, returns }), limits);
    };
  }

  /** Runs the program at a terminal. Standard error goes there too, so the log is empty. */
  async converse(
    sandbox: Sandbox,
    limits: Allowance & { wallMs: number },
    session: Terminal & { args: readonly string[] },
  ): Promise<Execution> {
    checkArguments(session.args);
    const command = await this.store(sandbox, 'terminal', limits);
    let lastOutput = Buffer.alloc(0);
    const outcome = await sandbox.converse(
      { ...command, argv: [...command.argv, ...session.args], env: { TERM: 'xterm' } },
      {
        onReady: (type) => session.onReady(type),
        onOutput(bytes) {
          lastOutput = Buffer.concat([lastOutput, bytes]).subarray(-LAST_OUTPUT_BYTES);
          session.onOutput(bytes);
        },
      },
    );
    return { ...this.assess({ ...outcome, log: lastOutput.toString() }, limits), log: '' };
  }

  /** Stores the program in a sandbox under `label`, and returns the command that starts it. */
  async store(sandbox: Sandbox, label: string, limits: Allowance): Promise<Command> {
    const { role, language, main, texts, artifact, flags } = this.parts;
    const inputs: Input[] = [{ file: label, path: language.artifact, executable: true }];
    await sandbox.put(label, artifact);
    for (const { name, text } of language.needsSource ? texts : []) {
      inputs.push({ file: `${label}/${name}`, path: name });
      await sandbox.put(`${label}/${name}`, Buffer.from(text));
    }

    const settings = { ...limits, main, flags };
    return {
      role,
      argv: language.run(settings),
      inputs,
      limits: sandboxLimits(limits, language.overheadMb?.(settings)),
    };
  }

  /** Names the failure, if any, of one run of the program. */
  assess(outcome: Outcome, limits: RunLimits): Execution {
    const { language, artifact } = this.parts;
    const { log } = outcome;
    const ending = trueEnding(outcome.ending, log, { memory: language.outOfMemory });
    const neverLoaded =
      ending.cause === 'signalled' &&
      ending.signal === constants.signals.SIGSEGV &&
      staticBytesOf(artifact) > UNLOADABLE_BYTES;
    const threadFailure = language.outOfMemory?.test(log)
      ? failureOf(OUT_OF_MEMORY, limits)
      : THREAD_CRASH;
    return {
      ...outcome,
      failure: failureOf(neverLoaded ? OUT_OF_MEMORY : ending, limits),
      threadFailure: language.threadCrash?.test(log) ? threadFailure : null,
    };
  }
}

export function checkArguments(args: readonly string[]): void {
  const fault = argumentFault(args);
  if (fault) throw fault;
}

/** Why the runner or the kernel would not take these arguments, if so. */
export function argumentFault(args: readonly string[]): Refusal | null {
  if (args.length > MAX_ARGUMENTS || Buffer.byteLength(args.join('')) > MAX_ARGUMENT_KB * 1024) {
    return new Refusal(
      'too-large',
      `A program takes at most ${MAX_ARGUMENTS} arguments, of ${MAX_ARGUMENT_KB} KiB in all.`,
    );
  }
  if (args.some((word) => word.includes('\0'))) {
    return new Refusal('invalid', 'An argument may not hold a NUL character.');
  }
  return null;
}
