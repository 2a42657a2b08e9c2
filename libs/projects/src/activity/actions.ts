import { type Locking, NO_LOCKS } from '#libs/jobs';
import type { Action, Store } from '#libs/store';

/** Writes the +actions+ logs. */
export class Actions {
  constructor(
    private readonly store: Store,
    private readonly locks: Locking = NO_LOCKS,
  ) {}

  record(action: Action): Promise<void> {
    return this.locks.hold('actions', () => this.store.actions.add(action));
  }
}
