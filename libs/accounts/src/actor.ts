import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';

/** Who is making a request. */
export interface Actor {
  account: Name;
  /** The person; the same as `account` unless that is a team or a host. */
  user: Name;
  admin: boolean;
  /** A guest, or a team's member other than its read-write one. */
  readOnly: boolean;
  isGuest?: boolean;
}

/** Whoever has the data directory itself. No account can take this name. */
export const OPERATOR: Actor = {
  account: 'user' as Name,
  user: 'user' as Name,
  admin: true,
  readOnly: false,
};

/** To anyone else, an administrator's pages and routes do not exist. */
export function requireAdministrator(actor: Actor | undefined): void {
  if (!actor?.admin) throw new Refusal('not-found', 'There is nothing at this address.');
}

export function requireReadWrite(actor: Actor): void {
  if (!actor.readOnly) return;
  throw new Refusal(
    'forbidden',
    `You can look at the work of ${actor.account}, but not change it.`,
  );
}
