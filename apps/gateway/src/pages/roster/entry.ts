import { createParamDecorator } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import type { Kind } from '#libs/contests';
import type { Name } from '#libs/names';
import { projectName } from '#libs/projects';
import type { SiteRequest } from '../../http/route-kinds.js';
import { kindOf } from '../plans/plan-path.js';

/** The arguments of `Plans.enter`. */
export type Entry = [actor: Actor, project: Name, kind: Kind];

/** Who asks for which course or contest, on a route of `inBoth`. */
export const Asking = createParamDecorator((_: unknown, context) => {
  const request = context.switchToHttp().getRequest<SiteRequest>();
  return [request.actor, projectName(String(request.params.project)), kindOf(request)];
});
