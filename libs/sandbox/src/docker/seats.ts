import type Docker from 'dockerode';
import { messageOf } from '#libs/errors';
import { OWNER_LABEL } from './container-spec.js';
import { engineDeadline } from './container.js';

export interface Seat {
  core: number;
  /** For the container. */
  name: string;
}

const prefixOf = (core: number): string => `epm-core${core}-`;

/**
 * Spreads sandboxes over an engine's cores, whichever workers they belong to. A container is named
 * after its core, and the engine gives a name once, so workers that start together cannot both
 * think a core free.
 */
export class Seats {
  private readonly own = new Set<Seat>();

  constructor(
    private readonly docker: Docker,
    private readonly cores: number,
  ) {}

  /** Calls `start` until the engine takes a seat's name. The seat is held until `leave` is called. */
  async take<T>(start: (seat: Seat, leave: () => void) => Promise<T>): Promise<T> {
    const filters = { label: [OWNER_LABEL] };
    const abortSignal = engineDeadline();
    const containers = await this.docker.listContainers({ all: true, filters, abortSignal });
    const taken = new Set(containers.flatMap(({ Names }) => Names.map((name) => name.slice(1))));
    while (true) {
      const seat = this.choose(taken);
      const leave = (): void => void this.own.delete(seat);
      this.own.add(seat);
      try {
        return await start(seat, leave);
      } catch (error) {
        leave();
        if (!/name .* is already in use/.test(messageOf(error))) throw error;
        taken.add(seat.name);
      }
    }
  }

  /** This worker's own count first: another container may be a dead one that waits for the janitor. */
  private choose(taken: ReadonlySet<string>): Seat {
    const own = [...this.own].map(({ name }) => name);
    const all = [...new Set([...taken, ...own])];
    const count = (names: string[], core: number): number =>
      names.filter((name) => name.startsWith(prefixOf(core))).length;
    const [core = 0] = Array.from({ length: this.cores }, (_, index) => index).sort(
      (a, b) => count(own, a) - count(own, b) || count(all, a) - count(all, b),
    );
    let number = 1;
    while (all.includes(prefixOf(core) + String(number))) number++;
    return { core, name: prefixOf(core) + String(number) };
  }
}
