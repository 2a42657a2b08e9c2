import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { type Actor, requireAdministrator, Tokens } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { Doorkeeper } from '../session/doorkeeper.js';
import {
  AdminOnly,
  Api,
  isMarked,
  Public,
  type SiteRequest,
  takesPassword,
  TokenOptional,
} from './route-kinds.js';

function tokenOf(request: SiteRequest): string | undefined {
  const [, scheme = '', value = ''] =
    /^(\w+) +(\S+)$/.exec(request.get('Authorization') ?? '') ?? [];
  if (scheme.toLowerCase() === 'bearer') return value;
  if (scheme.toLowerCase() !== 'basic' || !takesPassword(request)) return undefined;
  return /epm_\w+/.exec(
    Buffer.from(value, 'base64')
      .toString()
      .replace(/^[^:]*:(?=.)/, ''),
  )?.[0];
}

/** Even where a token is optional, a wrong one is refused: its sender expects more than the public gets. */
export async function tokenHolder(
  tokens: Tokens,
  request: SiteRequest,
  isOptional: boolean,
): Promise<Actor | undefined> {
  if (isOptional && !request.get('Authorization')) return undefined;
  const token = tokenOf(request);
  if (!token) {
    const other = takesPassword(request) ? ', or as the password' : '';
    throw new Refusal(
      'unauthenticated',
      `Send an API token as "Authorization: Bearer TOKEN"${other}.`,
    );
  }
  const actor = await tokens.holder(token);
  if (!actor) throw new Refusal('unauthenticated', 'This site does not know that API token.');
  return actor;
}

/** Stands before every route, so that a new one cannot forget it. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly tokens: Tokens,
    private readonly doorkeeper: Doorkeeper,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<SiteRequest>();
    const isPublic = isMarked(context, Public);
    if (isMarked(context, Api)) {
      if (!isPublic)
        request.actor = await tokenHolder(this.tokens, request, isMarked(context, TokenOptional));
    } else {
      this.doorkeeper.checkRequest(request);
      if (!isPublic)
        await this.doorkeeper.admit(request, context.switchToHttp().getResponse<Response>());
    }
    if (isMarked(context, AdminOnly)) requireAdministrator(request.actor);
    return true;
  }
}
