import { once } from 'node:events';
import { createServer } from 'node:net';
import { hasCode } from '#libs/errors';

export interface HostSeat {
  core: number;
  leave: () => void;
}

/**
 * Spreads sandboxes over this host's cores, whichever workers they belong to. A seat is the name
 * of an abstract socket: the kernel gives it once, and frees it when its holder dies.
 */
export class HostSeats {
  /** How many seats this worker has on each core. */
  private readonly own: number[];
  private taking: Promise<unknown> = Promise.resolve();

  constructor(
    cores: number,
    private readonly prefix = 'epm',
  ) {
    this.own = new Array<number>(cores).fill(0);
  }

  /** One at a time, so that slots which start together see each other's seats. */
  take(): Promise<HostSeat> {
    const seat = this.taking.then(() => this.takeNext());
    this.taking = seat;
    return seat;
  }

  /** This worker's own count first: its slots are busy together, while another worker may be idle. */
  private async takeNext(): Promise<HostSeat> {
    const fewest = Math.min(...this.own);
    const cores = this.own.flatMap((count, core) => (count === fewest ? [core] : []));
    for (let number = 1; ; number++) {
      for (const core of cores) {
        const release = await claim(`${this.prefix}-core${core}-${number}`);
        if (!release) continue;
        this.count(core, 1);
        const leave = (): void => {
          release();
          this.count(core, -1);
        };
        return { core, leave };
      }
    }
  }

  private count(core: number, change: number): void {
    this.own[core] = (this.own[core] ?? 0) + change;
  }
}

/** Null where another holds the name. A host that forbids such sockets loses only the spreading. */
async function claim(name: string): Promise<(() => void) | null> {
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(`\0${name}`), 'listening');
  } catch (error) {
    if (hasCode(error, 'EADDRINUSE')) return null;
  }
  return () => server.close();
}
