import type { Writable } from 'node:stream';
import type { HostFault } from '#libs/errors';

export type SandboxKind = 'docker' | 'bubblewrap' | 'none';

/** The two ends of one started runner. */
export interface Connection {
  requests: Writable;
  replies: AsyncIterable<Buffer>;
  /** What the runner said as it failed. */
  lastWords(): string;
  /** Sets the backstop to at least this much. */
  reserveMemory(bytes: number): Promise<void>;
  /** Ends the runner and all that is in its sandbox. Never throws. */
  close(): Promise<void>;
}

/** One way of starting runners. */
export interface Provider {
  kind: SandboxKind;
  /** For the operator: where sandboxes run. */
  description: string;
  /** Differs between providers whose programs may not be interchangeable. */
  identity: string;
  cores: number;
  /** Pins the runner to a core, and the slots of one worker to different ones while there are enough. */
  launch(): Promise<Connection>;
  /** Changes when a new sandbox would hold more than earlier ones, as once TeX is installed. */
  edition(): string;
  /** The cause and the remedy, where these last words of a sandbox are a known fault of hosts. */
  diagnose(words: string): HostFault | null;
  /** Throws the cause unless the engine answers. */
  check(): Promise<void>;
  /** Removes what this worker could not remove at the time, and what dead workers left behind. */
  removeAbandoned(): Promise<void>;
}

/** The worker that sandboxes belong to. */
export interface Owner {
  site: string;
  worker: string;
  /** Whether another worker of the site has no heartbeat. */
  isSilent(worker: string): Promise<boolean>;
}
