import { z } from 'zod';
import { messageOf } from '#libs/errors';

export interface Fault {
  /** From the data directory. */
  path: string;
  cause: string;
  remedy: string;
}

export interface Finding extends Fault {
  /** A write of several steps looks like this until its last. */
  mayPass?: boolean;
  /** Mends it by adding what is missing, and so is safe on a live site. */
  repair?: () => Promise<unknown>;
  /** Mends it in a copy that nothing writes to, by undoing a write that the copy caught halfway. */
  undo?: (copiedAt: Date) => Promise<unknown>;
}

export const FROM_BACKUP = 'Copy it back from a backup.';
export const BY_REPAIR = 'Run "epm fsck --repair".';

export const missing = (path: string): Finding => ({
  path,
  cause: 'It is missing.',
  remedy: FROM_BACKUP,
});

function flawOf(error: unknown): string {
  if (!(error instanceof z.ZodError)) return messageOf(error).replace(/\s+/g, ' ');
  const flaws = error.issues.map(({ path, message }) => [...path, message].join(': '));
  return flaws.slice(0, 3).join('; ');
}

export const damaged = (path: string, error: unknown, remedy: string): Finding => ({
  path,
  cause: `It is damaged: ${flawOf(error)}.`,
  remedy,
});
