import type { Limits } from '#libs/sandbox';
import type { Manifest, ProgramLimits } from '#libs/store';
import type { Language } from './languages/language.js';

export const MAX_PROCESSES = 64;
export const COMPILER_LIMITS: ProgramLimits = { cpuMs: 20_000, memoryMb: 1024, outputKb: 65_536 };
/** The package format promises its programs this much. */
export const VALIDATOR_BUILD_LIMITS = { ...COMPILER_LIMITS, cpuMs: 60_000, memoryMb: 2048 };

/** Wall time follows from CPU time, unless a program waits for a person. */
export type RunLimits = ProgramLimits & { wallMs?: number };

export function wallMsOf({ cpuMs, wallMs }: RunLimits): number {
  return wallMs ?? 2 * cpuMs + 1000;
}

export function solutionLimits(
  { limits }: Pick<Manifest, 'limits'>,
  language: Language,
): ProgramLimits {
  return {
    cpuMs: limits.cpuMs[language.speed],
    memoryMb: language.id === 'java' ? limits.javaHeapMb : limits.memoryMb,
    outputKb: limits.outputKb,
  };
}

export function sandboxLimits(limits: RunLimits, overheadMb = 0): Limits {
  return {
    cpuMs: limits.cpuMs,
    wallMs: wallMsOf(limits),
    memoryBytes: (limits.memoryMb + overheadMb) * 2 ** 20,
    outputBytes: limits.outputKb * 1024,
    processes: MAX_PROCESSES,
  };
}
