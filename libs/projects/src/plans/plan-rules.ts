/* What a course or a contest adds to the .perm files, and takes from them. Owners are not asked. */
import type { Name } from '#libs/names';
import { type Privilege, SOLVING } from '../permissions.js';
import { isContest, phaseOf } from './contest-clock.js';
import type { Seat } from './seat.js';
import { hasClosed, hasOpened, isFor, termsOf } from './windows.js';

export type PlanDenial =
  { by: 'contest' } | { by: 'unopened'; until: string } | { by: 'closed'; since: string };

interface Question {
  seat: Seat;
  /** Absent for the project itself. */
  problem: Name | undefined;
  privilege: Privilege;
  ms: number;
}

const ASSISTING: readonly Privilege[] = [...SOLVING, 'view-submissions', 'first-failed'];

/** From a contest's founding until its standings are final, results are secret. */
export function isSealed({ plan }: Seat, ms: number): boolean {
  return isContest(plan) && phaseOf(plan, ms) !== 'final';
}

/** Goes before every rule. `isStaff` spares those who assist or write for a course its openings. */
export function planDenial(question: Question, isStaff: () => boolean): PlanDenial | null {
  const { seat, problem, privilege, ms } = question;
  const { plan, participant } = seat;
  const isSolving = SOLVING.includes(privilege);
  if (isContest(plan) && isSealed(seat, ms) && (!isSolving || phaseOf(plan, ms) === 'waiting'))
    return { by: 'contest' };
  const place = problem && plan.placeOf(problem);
  if (!place || !isSolving) return null;
  const terms = termsOf(plan, place, participant);
  if (!hasOpened(terms, ms) && !isStaff()) return { by: 'unopened', until: terms.opens };
  // Once a contest is final, a rule may open its problems for practice.
  const isBound = isContest(plan) ? isSealed(seat, ms) : participant?.role === 'solver';
  if (privilege === 'submit' && isBound && terms.closes && hasClosed(terms, ms))
    return { by: 'closed', since: terms.closes };
  return null;
}

/** Holds where no rule applies. */
export function planAllows({ seat, problem, privilege, ms }: Question): boolean {
  const { plan, participant } = seat;
  if (!participant) return false;
  if (participant.role === 'assistant') return ASSISTING.includes(privilege);
  if (!problem) return privilege === 'show';
  const place = plan.placeOf(problem);
  if (!place || !isFor(place.sitting, participant) || !SOLVING.includes(privilege)) return false;
  const terms = termsOf(plan, place, participant);
  return hasOpened(terms, ms) && !(privilege === 'submit' && hasClosed(terms, ms));
}
