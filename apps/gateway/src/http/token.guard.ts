import { type CanActivate, createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { type Actor, Tokens } from '#libs/accounts';
import { Refusal } from '#libs/errors';

type GuardedRequest = Request & { actor?: Actor };

/** Marks a route that needs no sign-in. Every other route is guarded without asking. */
export const Public = Reflector.createDecorator<true>({ transform: () => true });

export const Caller = createParamDecorator(
  (_: unknown, context: ExecutionContext) =>
    context.switchToHttp().getRequest<GuardedRequest>().actor,
);

@Injectable()
export class TokenGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly tokens: Tokens,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (this.reflector.get<true | undefined>(Public, context.getHandler())) return true;
    const request = context.switchToHttp().getRequest<GuardedRequest>();
    const token = /^Bearer +(\S+)$/i.exec(request.get('Authorization') ?? '')?.[1];
    if (!token) {
      throw new Refusal('unauthenticated', 'Send an API token as "Authorization: Bearer TOKEN".');
    }
    const actor = await this.tokens.holder(token);
    if (!actor) throw new Refusal('unauthenticated', 'This site does not know that API token.');
    request.actor = actor;
    return true;
  }
}
