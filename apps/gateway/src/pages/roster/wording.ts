import { takesTeams } from '#libs/contests';
import type { Plan } from '#libs/store';

export const isCourse = (plan: Plan): boolean => plan.settings.kind === 'course';

export const rosterTitle = (plan: Plan): string => (isCourse(plan) ? 'Roster' : 'Contestants');

/** What one of those who solve is called. */
export function solverWord(plan: Plan): string {
  if (isCourse(plan)) return 'student';
  return takesTeams(plan) ? 'team' : 'contestant';
}
