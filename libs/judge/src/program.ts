import { constants } from 'node:os';
import type { Command, Ending, Input, Outcome, Role, Sandbox } from '#libs/sandbox';
import type { BuildFlags, ProgramLimits } from '#libs/store';
import { type Failure, failureOf, trueEnding } from './failure.js';
import { staticBytesOf } from './languages/elf.js';
import type { Language } from './languages/language.js';
import { sandboxLimits } from './limits.js';

export interface ProgramText {
  name: string;
  text: string;
}

export interface Execution extends Outcome {
  failure: Failure | null;
  /** A crash that only the log tells of. It explains a wrong output, and spoils no right one. */
  threadFailure: Failure | null;
}

export type Invoke = (descriptors: Command['descriptors']) => Promise<Execution>;

const OUT_OF_MEMORY: Ending = { cause: 'limit', limit: 'memory' };
const THREAD_CRASH: Failure = { verdict: 'RTE', score: 'Uncaught Exception in a Thread' };
/** Past every memory limit. A host that will not reserve so much kills the program as it loads. */
const UNLOADABLE_BYTES = 2 ** 32;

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

  /** Stores the program in a sandbox under `label`, and returns the way to run it there. */
  async install(
    sandbox: Sandbox,
    label: string,
    limits: ProgramLimits & { javaStackMb: number },
  ): Promise<Invoke> {
    const { role, language, main, texts, artifact, flags } = this.parts;
    const inputs: Input[] = [{ file: label, path: language.artifact, executable: true }];
    await sandbox.put(label, artifact);
    for (const { name, text } of language.needsSource ? texts : []) {
      inputs.push({ file: `${label}/${name}`, path: name });
      await sandbox.put(`${label}/${name}`, Buffer.from(text));
    }

    const settings = { ...limits, main, flags };
    const command = {
      role,
      argv: language.run(settings),
      inputs,
      limits: sandboxLimits(limits, language.overheadMb?.(settings)),
    };
    const isUnloadable = staticBytesOf(artifact) > UNLOADABLE_BYTES;
    return async (descriptors) => {
      const outcome = await sandbox.run({ ...command, descriptors });
      const { log } = outcome;
      const ending = trueEnding(outcome.ending, log, { memory: language.outOfMemory });
      const neverLoaded =
        isUnloadable && ending.cause === 'signalled' && ending.signal === constants.signals.SIGSEGV;
      const threadFailure = language.outOfMemory?.test(log)
        ? failureOf(OUT_OF_MEMORY, limits)
        : THREAD_CRASH;
      return {
        ...outcome,
        failure: failureOf(neverLoaded ? OUT_OF_MEMORY : ending, limits),
        threadFailure: language.threadCrash?.test(log) ? threadFailure : null,
      };
    };
  }
}
