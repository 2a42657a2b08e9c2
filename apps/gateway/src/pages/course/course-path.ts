import type { Course } from '#libs/contests';
import type { Participant, Sitting } from '#libs/store';
import { planPath } from '../plans/plan-path.js';

export function assignmentPath({ plan }: Course, name: string, ...rest: string[]): string {
  return planPath(plan, 'assignments', name, ...rest);
}

export function gradebookPath({ plan }: Course, sitting?: Sitting): string {
  return planPath(plan, 'gradebook', ...(sitting ? ['assignments', sitting.name] : []));
}

export function studentPath({ plan }: Course, { id }: Pick<Participant, 'id'>): string {
  return planPath(plan, 'gradebook', 'students', id);
}

export const problemAnchor = (problem: string): string => `problem-${problem}`;
export const assignmentAnchor = (name: string): string => `assignment-${name}`;
