import type { Command, Input, Outcome, Role, Sandbox } from '#libs/sandbox';
import type { BuildFlags, ProgramLimits } from '#libs/store';
import { type Failure, failureOf, trueEnding } from './failure.js';
import type { Language } from './languages/language.js';
import { sandboxLimits } from './limits.js';

export interface ProgramText {
  name: string;
  text: string;
}

export interface Execution extends Outcome {
  failure: Failure | null;
}

export type Invoke = (descriptors: Command['descriptors']) => Promise<Execution>;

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
    return async (descriptors) => {
      const outcome = await sandbox.run({ ...command, descriptors });
      const ending = trueEnding(outcome.ending, outcome.log, { memory: language.outOfMemory });
      return { ...outcome, failure: failureOf(ending, limits) };
    };
  }
}
