import type { Compiler } from '#libs/judge';
import type { Options, Step } from '#libs/problems';
import type { Sandbox } from '#libs/sandbox';
import type { StepReport } from '#libs/store';
import type { Content } from './content.js';
import type { Staging } from './staging.js';

/** What one step did. It failed if it has no content. */
export type Deed = Omit<StepReport, 'target' | 'state'> & { content: Content | null };

export interface Bench {
  sandbox: Sandbox;
  compiler: Compiler;
  staging: Staging;
  signal: AbortSignal;
}

export type Action = (bench: Bench, step: Step, options: Options) => Promise<Deed>;

export const text = (content: string): Content => [Buffer.from(content)];

export const usageOf = ({
  cpuMs,
  memoryBytes,
}: {
  cpuMs: number;
  memoryBytes: number;
}): Pick<Deed, 'cpuMs' | 'memoryKb'> =>
  memoryBytes > 0 ? { cpuMs, memoryKb: Math.ceil(memoryBytes / 1024) } : {};

export function inputOf({ input, target }: Step): string {
  if (input) return input;
  throw new Error(`The step for ${target} has no input`);
}
