import type { Actor } from '#libs/accounts';
import { messageOf, Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import type { Name } from '#libs/names';
import type { Store } from '#libs/store';

/** Writes what administrators do to admin/+actions+, beside the changes to accounts. */
export class AuditLog {
  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
  ) {}

  record(
    actor: Actor,
    type: string,
    data: string[] = [],
    about: { project?: Name | null; problem?: Name } = {},
  ): Promise<void> {
    const subject = { project: about.project, name: about.problem };
    return this.append(() =>
      this.store.accountLogs.addSiteAction(actor.user, type, subject, ...data),
    );
  }

  /** The user's own log gets the line too. */
  recordForUser(actor: Actor, uid: Name, change: string): Promise<void> {
    return this.append(() =>
      this.store.accountLogs.addAction(actor.user, { kind: 'user', name: uid }, change),
    );
  }

  /** The change stands: a full disk must not keep anyone from pausing the queue. */
  private async append(write: () => Promise<void>): Promise<void> {
    try {
      await this.locks.hold('actions', write);
    } catch (error) {
      throw new Refusal(
        'unavailable',
        `That was done, but could not be written to the audit log: ${messageOf(error)}`,
      );
    }
  }
}
