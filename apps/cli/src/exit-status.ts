import type { Refusal } from '#libs/errors';

export const EXIT = {
  success: 0,
  /** A solution rejected, or a file with faults. */
  negative: 1,
  /** Wrong usage, a Judge Error, or a fault of the infrastructure. */
  fault: 2,
} as const;

export function exitStatusOf(verdict: string): number {
  if (verdict === 'AC') return EXIT.success;
  return verdict === 'JE' ? EXIT.fault : EXIT.negative;
}

/** A file with faults is a negative answer; a path that leads to no file is wrong usage, and a busy site no answer. */
export function exitStatusOfRefusal({ kind }: Refusal): number {
  return kind === 'not-found' || kind === 'unavailable' ? EXIT.fault : EXIT.negative;
}
