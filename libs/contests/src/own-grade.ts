import type { Name } from '#libs/names';
import type { Sitting, Store } from '#libs/store';
import { type Grade, gradeOf } from './course/grade.js';
import type { Entered } from './plans.js';

/** Null unless the actor is a student, and the problem is set in their course. */
export async function ownGrade(
  store: Store,
  { actor, plan, role, participant }: Entered,
  problem: Name,
): Promise<{ sitting: Sitting; grade: Grade } | null> {
  const place = plan.placeOf(problem);
  if (plan.settings.kind !== 'course' || role !== 'solver' || !participant || !place) return null;
  const ledger = await store.ledgers.of(plan.project);
  const grade = gradeOf({ plan, ledger }, place, { ...participant, account: actor.account });
  return { sitting: place.sitting, grade };
}
