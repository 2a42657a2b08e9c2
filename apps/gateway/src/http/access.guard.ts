import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { type Actor, requireAdministrator, Tokens } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { Doorkeeper } from '../session/doorkeeper.js';
import { AdminOnly, Api, isForGit, isMarked, Public, type SiteRequest } from './route-kinds.js';

/** Git can send a token only as a password. The API takes none so, since browsers resend passwords unasked. */
function tokenOf(request: SiteRequest): string | undefined {
  const [, scheme = '', value = ''] =
    /^(\w+) +(\S+)$/.exec(request.get('Authorization') ?? '') ?? [];
  if (scheme.toLowerCase() === 'bearer') return value;
  if (scheme.toLowerCase() !== 'basic' || !isForGit(request)) return undefined;
  return /epm_\w+/.exec(
    Buffer.from(value, 'base64')
      .toString()
      .replace(/^[^:]*:(?=.)/, ''),
  )?.[0];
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
      if (!isPublic) request.actor = await this.tokenHolder(request);
    } else {
      this.doorkeeper.checkRequest(request);
      if (!isPublic)
        await this.doorkeeper.admit(request, context.switchToHttp().getResponse<Response>());
    }
    if (isMarked(context, AdminOnly)) requireAdministrator(request.actor);
    return true;
  }

  private async tokenHolder(request: SiteRequest): Promise<Actor> {
    const token = tokenOf(request);
    if (!token) {
      throw new Refusal('unauthenticated', 'Send an API token as "Authorization: Bearer TOKEN".');
    }
    const actor = await this.tokens.holder(token);
    if (!actor) throw new Refusal('unauthenticated', 'This site does not know that API token.');
    return actor;
  }
}
