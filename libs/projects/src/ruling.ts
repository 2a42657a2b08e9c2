import type { Actor } from '#libs/accounts';
import type { Block } from '#libs/store';
import {
  decide,
  ownsProject,
  type PermissionFile,
  type Privilege,
  type Rule,
} from './permissions.js';

/** Whether an actor has a privilege, and why. */
export type Ruling =
  | { allowed: true; by: 'administrator' }
  | { allowed: boolean; by: 'rule'; file: PermissionFile; rule: Rule }
  | { allowed: false; by: 'block'; block: Block }
  | { allowed: false; by: 'guest' | 'nothing' };

/** All that bears on what an actor may do at the root, in a project or with a problem. */
export interface Law {
  /** In reading order. */
  files: PermissionFile[];
  block: Block | null;
}

export const SEEING: readonly Privilege[] = ['show', 'view', 'submit'];

export function ruleOn(
  actor: Actor,
  { files, block }: Law,
  privilege: Privilege,
  now: Date,
): Ruling {
  if (actor.admin) return { allowed: true, by: 'administrator' };
  // A guest sees the host's work, not the hidden tests and other submissions that the host may see.
  if (actor.isGuest && !SEEING.includes(privilege)) return { allowed: false, by: 'guest' };
  const question = { account: actor.account, user: actor.user, privilege, now };
  // Whoever may block keeps that one privilege, to lift the block with.
  if (block && privilege !== 'block' && !ownsProject(files, question).allowed)
    return { allowed: false, by: 'block', block };
  const { allowed, reason } = decide(files, question);
  return reason ? { allowed, by: 'rule', ...reason } : { allowed: false, by: 'nothing' };
}
