import type { Name } from '#libs/names';

/** Who is making a request. */
export interface Actor {
  account: Name;
  /** The person; the same as `account` unless that is a team. */
  user: Name;
  admin: boolean;
}
