import { createParamDecorator } from '@nestjs/common';
import type { Request } from 'express';
import type { Kind } from '#libs/contests';
import { projectName } from '#libs/projects';
import type { Plan } from '#libs/store';

export function planPath({ project, settings }: Plan, ...rest: string[]): string {
  return ['', `${settings.kind}s`, project, ...rest].join('/');
}

/** The routes of a page that courses and contests both have. */
export const inBoth = (page: string): string[] => [
  `courses/:project/${page}`,
  `contests/:project/${page}`,
];

/** The project that a route's path names. */
export const Project = createParamDecorator((_: unknown, context) =>
  projectName(String(context.switchToHttp().getRequest<Request>().params.project)),
);

/** Which of the routes of `inBoth` a request took. */
export const kindOf = ({ path }: Request): Kind =>
  /^\/courses/i.test(path) ? 'course' : 'contest';

export const KindInPath = createParamDecorator((_: unknown, context) =>
  kindOf(context.switchToHttp().getRequest<Request>()),
);
