import { logDestination } from '#libs/runtime';

/** A start that is this slow is serving people already, and its log is wanted. */
const MOST_HELD_LINES = 500;

/** Keeps a starting site's log back, so that a person reads its progress and its address first. */
export class HeldLog {
  private readonly destination = logDestination();
  private held: string[] | null = [];

  write(line: string): void {
    if (!this.held) this.destination.write(line);
    else if (this.held.push(line) > MOST_HELD_LINES) this.release();
  }

  release(): void {
    for (const line of this.held ?? []) this.destination.write(line);
    this.held = null;
  }
}
