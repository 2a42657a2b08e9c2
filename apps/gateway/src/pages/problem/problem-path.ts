import { createParamDecorator } from '@nestjs/common';
import type { Request } from 'express';
import { problemKey } from '#libs/projects';
import type { ProblemKey } from '#libs/store';

export const PROBLEM_ROUTE = 'problems/:project/:problem';

export function problemPath({ project, problem }: ProblemKey): string {
  return `/problems/${project}/${problem}`;
}

export function filePath(key: ProblemKey, name: string): string {
  return `${problemPath(key)}/files/${encodeURIComponent(name)}`;
}

/** The problem that a route's path names. */
export const Key = createParamDecorator((_: unknown, context) => {
  const { project, problem } = context.switchToHttp().getRequest<Request>().params;
  return problemKey(String(project), String(problem));
});
