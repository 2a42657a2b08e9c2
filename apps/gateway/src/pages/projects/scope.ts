import { createParamDecorator } from '@nestjs/common';
import type { Request } from 'express';
import { problemKey, projectName, scopeOf } from '#libs/projects';
import type { Scope } from '#libs/store';

/** The root, the project or the problem that a route's path names. */
export const Scoped = createParamDecorator((_: unknown, context): Scope => {
  const { project, problem } = context.switchToHttp().getRequest<Request>().params;
  if (project === undefined) return [];
  return problem === undefined
    ? [projectName(String(project))]
    : scopeOf(problemKey(String(project), String(problem)));
});

export const scopePath = (page: string, scope: Scope): string => [page, ...scope].join('/');
