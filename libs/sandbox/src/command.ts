/** Judge programs and solutions run as different users, on different file systems. */
export type Role = 'judge' | 'solution';
export const ROLES: readonly Role[] = ['judge', 'solution'];

export interface Limits {
  cpuMs: number;
  wallMs: number;
  memoryBytes: number;
  /** For each file written, and for all collected files together. */
  outputBytes: number;
  processes: number;
}

/** Files are named as in the sandbox's store. A group has two pipes to join its commands. */
export type Descriptor =
  | { kind: 'read' | 'write'; file: string }
  | { kind: 'read-pipe' | 'write-pipe'; pipe: 0 | 1 }
  | { kind: 'log' | 'terminal' };

/** The user's side of a command's terminal. */
export interface Terminal {
  /** What the program printed, and the echo of keys. */
  onOutput(bytes: Buffer): void;
  /** The program has started. `type` never waits or throws: keys with nowhere to go are dropped. */
  onReady(type: (keys: Uint8Array) => void): void;
}

/** A stored file, copied into the command's directory. */
export interface Input {
  file: string;
  path: string;
  executable?: boolean;
}

export interface Command {
  role: Role;
  argv: readonly string[];
  env?: Readonly<Record<string, string>>;
  inputs?: readonly Input[];
  /** Standard error goes to the log, and 0 and 1 to /dev/null, unless they are named here. */
  descriptors?: Readonly<Record<number, Descriptor>>;
  /** Regular files left under `directory` are stored as `prefix/` and their path there. */
  collect?: { directory: string; prefix: string };
  /** A file that is sent back unasked, which saves a round trip. The next call must `get` it. */
  returns?: string;
  /** For a debugger: its processes may trace their own children. */
  mayTrace?: boolean;
  /** Unless it exits with this code, its end kills the other command of its group. */
  endsGroupUnless?: number;
  limits: Limits;
}

/**
 * Time for which others keep a command from its core is not its wall time. Once that has taken it
 * this far past its limit, another host had better try. A terminal's limit is by the clock.
 */
export function mostDelayMs({ limits, descriptors = {} }: Command): number {
  if (Object.values(descriptors).some(({ kind }) => kind === 'terminal')) return 0;
  return Math.min(10 * limits.wallMs, 60_000);
}

export type LimitName = 'cpu' | 'wall' | 'memory' | 'output' | 'processes';

export type Ending =
  | { cause: 'exited'; code: number }
  | { cause: 'signalled'; signal: number }
  | { cause: 'limit'; limit: LimitName };

export interface Outcome {
  ending: Ending;
  cpuMs: number;
  wallMs: number;
  memoryBytes: number;
  /** How many commands of the group ended before this one. */
  place: number;
  log: string;
  /** Paths under the collected directory. */
  collected: string[];
}

/** What a program may put into its directory. */
export const SCRATCH_BYTES = 256 * 2 ** 20;
/** The judge's directory has room on top for two files of this size: a test's input and answer. */
export const TEST_FILE_BYTES = 256 * 2 ** 20;

const SCRATCH_FILES = 8192;

/** For the tmpfs that holds a role's directory. */
export function scratchOptions(role: Role): string {
  const bytes = SCRATCH_BYTES + (role === 'judge' ? 2 * TEST_FILE_BYTES : 0);
  return `mode=711,size=${bytes},nr_inodes=${SCRATCH_FILES}`;
}
