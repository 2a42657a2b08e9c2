export type RefusalKind =
  | 'invalid'
  | 'too-large'
  | 'unauthenticated'
  | 'forbidden'
  | 'not-found'
  | 'conflict'
  | 'too-many'
  | 'unavailable';

/** A request that EPM will not carry out. The message is for the user and names the cause. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly kind: RefusalKind,
    message: string,
    readonly retryAfterSeconds?: number,
  ) {
    super(message);
  }
}

/** This host lacks something. The message is for the operator and names the remedy. */
export class HostFault extends Error {
  override readonly name = 'HostFault';
}

/** Other work left a program too little CPU time for its verdict to mean anything. */
export class Starvation extends HostFault {}

/** Whether `error` is a system error with one of the codes, such as `ENOENT`. */
export function hasCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

/** Whether `error` means that the disk is full, read-only or away. */
export function isDiskFault(error: unknown): boolean {
  return hasCode(error, 'ENOSPC', 'EDQUOT', 'EROFS', 'EIO', 'ESTALE');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
