import type { Command, Input, Sandbox } from '#libs/sandbox';
import { type RunLimits, sandboxLimits } from '../limits.js';

/** A judge program that runs from its own files. No package keeps modes, so all are executable. */
export class Bundle {
  constructor(
    private readonly files: Iterable<readonly [string, Uint8Array]>,
    private readonly start: Pick<Command, 'argv' | 'env'> & { directory?: string },
  ) {}

  /** Stores the files in a sandbox under `label`, and returns the command that starts them. */
  async store(sandbox: Sandbox, label: string, limits: RunLimits): Promise<Command> {
    const { argv, env, directory } = this.start;
    const inputs: Input[] = [];
    for (const [name, content] of this.files) {
      const file = `${label}/${name}`;
      inputs.push({ file, path: directory ? `${directory}/${name}` : name, executable: true });
      await sandbox.put(file, content);
    }
    return { role: 'judge', argv, env, inputs, limits: sandboxLimits(limits) };
  }
}
