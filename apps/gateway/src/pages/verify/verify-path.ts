import type { ProblemKey } from '#libs/store';

export function verifyPath({ project, problem }: ProblemKey): string {
  return `/verify/${project}/${problem}`;
}
