import type { Actor } from '#libs/accounts';
import type { Name } from '#libs/names';
import type { Block } from '#libs/store';
import {
  decide,
  ownsProject,
  type PermissionFile,
  type Privilege,
  type Rule,
} from './permissions.js';
import { isSealed, planAllows, type PlanDenial, planDenial } from './plans/plan-rules.js';
import type { Seat } from './plans/seat.js';

/** Whether an actor has a privilege, and why. */
export type Ruling =
  | { allowed: true; by: 'administrator' }
  | { allowed: boolean; by: 'rule'; file: PermissionFile; rule: Rule }
  | { allowed: false; by: 'block'; block: Block }
  | { allowed: true; by: 'enrolment' }
  | ({ allowed: false } & PlanDenial)
  | { allowed: false; by: 'guest' | 'nothing' };

/** All that bears on what an actor may do at the root, in a project or with a problem. */
export interface Law {
  /** In reading order. */
  files: PermissionFile[];
  block: Block | null;
  seat: Seat | null;
  problem?: Name;
}

export const SEEING: readonly Privilege[] = ['show', 'view', 'submit'];
/** Whoever has one of these need not wait for an assignment to open. */
const STAFFING: readonly Privilege[] = ['pull-all', 're-push', 'view-submissions'];

export function ruleOn(
  actor: Actor,
  { files, block, seat, problem }: Law,
  privilege: Privilege,
  now: Date,
): Ruling {
  if (actor.admin) return { allowed: true, by: 'administrator' };
  // A guest sees the host's work, not the hidden tests and other submissions that the host may see.
  if (actor.isGuest && !SEEING.includes(privilege)) return { allowed: false, by: 'guest' };
  const question = { account: actor.account, user: actor.user, privilege, now };
  // Whoever may block keeps that one privilege, to lift the block with.
  const isOwner = (block ?? seat) !== null && ownsProject(files, question).allowed;
  if (block && privilege !== 'block' && !isOwner) return { allowed: false, by: 'block', block };

  // A guest of the staff may well be a student or a contestant, and so waits for the opening.
  const isSpared = isOwner && !actor.isGuest;
  const ofPlan = seat && !isSpared ? { seat, problem, privilege, ms: now.getTime() } : null;
  const isStaff = (): boolean =>
    !actor.isGuest &&
    (seat?.participant?.role === 'assistant' ||
      STAFFING.some((held) => decide(files, { ...question, privilege: held }).allowed));
  const denial = ofPlan && planDenial(ofPlan, isStaff);
  if (denial) return { allowed: false, ...denial };
  const { allowed, reason } = decide(files, question);
  if (reason) return { allowed, by: 'rule', ...reason };
  return ofPlan && planAllows(ofPlan)
    ? { allowed: true, by: 'enrolment' }
    : { allowed: false, by: 'nothing' };
}

/** Whether a contest keeps results from the actor. An owner's guest is no owner. */
export function isSealedFor(actor: Actor, law: Law, now: Date): boolean {
  const { seat } = law;
  return !!seat && isSealed(seat, now.getTime()) && !ruleOn(actor, law, 'owner', now).allowed;
}
