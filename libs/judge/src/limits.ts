import type { Limits } from '#libs/sandbox';
import type { Manifest, ProgramLimits } from '#libs/store';
import type { Language } from './languages/language.js';

export const MAX_PROCESSES = 64;
export const COMPILER_LIMITS: ProgramLimits = { cpuMs: 20_000, memoryMb: 1024, outputKb: 65_536 };

export function wallMsOf({ cpuMs }: ProgramLimits): number {
  return 2 * cpuMs + 1000;
}

export function solutionLimits({ limits }: Manifest, language: Language): ProgramLimits {
  return {
    cpuMs: limits.cpuMs[language.speed],
    memoryMb: language.id === 'java' ? limits.javaHeapMb : limits.memoryMb,
    outputKb: limits.outputKb,
  };
}

export function sandboxLimits(limits: ProgramLimits, overheadMb = 0): Limits {
  return {
    cpuMs: limits.cpuMs,
    wallMs: wallMsOf(limits),
    memoryBytes: (limits.memoryMb + overheadMb) * 2 ** 20,
    outputBytes: limits.outputKb * 1024,
    processes: MAX_PROCESSES,
  };
}
