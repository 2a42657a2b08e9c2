import { constants } from 'node:os';
import type { Ending } from '#libs/sandbox';
import type { Verdict } from '#libs/scoring';
import { MAX_PROCESSES, type RunLimits, wallMsOf } from './limits.js';

export interface Failure {
  verdict: Verdict;
  score: string;
}

const SIGNAL_MEANINGS: Partial<Record<string, string>> = {
  SIGSEGV: 'Invalid Memory Reference',
  SIGABRT: 'Abort',
  SIGFPE: 'Floating Point Exception',
  SIGILL: 'Illegal Instruction',
  SIGBUS: 'Bus Error',
  SIGPIPE: 'Broken Pipe',
  SIGTRAP: 'Trap',
  SIGSYS: 'Forbidden System Call',
};

function describeSignal(signal: number): string {
  const name = Object.entries(constants.signals).find(([, number]) => number === signal)?.[0];
  return SIGNAL_MEANINGS[name ?? ''] ?? `Signal ${name ?? signal}`;
}

const seconds = (ms: number): string => `${(ms / 1000).toFixed(3)} sec`;

/** Null for a program that ended well. */
export function failureOf(ending: Ending, limits: RunLimits): Failure | null {
  if (ending.cause === 'exited') {
    if (ending.code === 0) return null;
    return { verdict: 'RTE', score: `Command Failed with Exit Code ${ending.code}` };
  }
  if (ending.cause === 'signalled') {
    return { verdict: 'RTE', score: `Terminated by ${describeSignal(ending.signal)}` };
  }
  switch (ending.limit) {
    case 'cpu':
      return { verdict: 'TLE', score: `CPU Time Limit (${seconds(limits.cpuMs)}) Exceeded` };
    case 'wall':
      return { verdict: 'TLE', score: `Wall Time Limit (${seconds(wallMsOf(limits))}) Exceeded` };
    case 'memory':
      return { verdict: 'MLE', score: `Memory Limit (${limits.memoryMb} mb) Exceeded` };
    case 'output':
      return { verdict: 'OLE', score: `Output File Size Limit (${limits.outputKb} kb) Exceeded` };
    case 'processes':
      return { verdict: 'RTE', score: `Process Limit (${MAX_PROCESSES}) Exceeded` };
  }
}

/** The limit that a program hit beats the crash that it caused, where only its log tells of it. */
export function trueEnding(
  ending: Ending,
  log: string,
  signs: { memory?: RegExp; output?: RegExp },
): Ending {
  if (ending.cause === 'limit' || (ending.cause === 'exited' && ending.code === 0)) return ending;
  if (signs.output?.test(log)) return { cause: 'limit', limit: 'output' };
  return signs.memory?.test(log) ? { cause: 'limit', limit: 'memory' } : ending;
}
