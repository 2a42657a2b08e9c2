import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import type { Actor, Visit } from '#libs/accounts';

/*
 * A route that says nothing gets the strictest rules: it needs a session, belongs to the main tab,
 * and takes a POST only in sequence and from a session that may write. These marks say otherwise.
 */
const mark = (): ReturnType<typeof Reflector.createDecorator<true>> =>
  Reflector.createDecorator<true>({ transform: () => true });

/** Needs no sign-in. */
export const Public = mark();
/** Takes an API token in place of a session, and answers in JSON. */
export const Api = mark();
/** Of an `Api` route: a request without a token comes through, and has no caller. */
export const TokenOptional = mark();
/** Has a tab for each problem. */
export const ProblemTab = mark();
/** Belongs to no tab: a download, a part of a page, or a POST that any page may make. */
export const NoTab = mark();
/** A POST that a guest or a read-only member may make. */
export const ReadOnlyAllowed = mark();
/** Is not found by anyone but an administrator, whatever other rule the request breaks. */
export const AdminOnly = mark();

const reflector = new Reflector();

export function isMarked(context: ExecutionContext, kind: ReturnType<typeof mark>): boolean {
  return (
    reflector.getAllAndOverride<true | undefined>(kind, [
      context.getHandler(),
      context.getClass(),
    ]) === true
  );
}

export interface SiteRequest extends Request {
  actor?: Actor;
  visit?: Visit;
}

export const isForGit = (request: Request): boolean => /^\/git\//i.test(request.path);
export const isForClics = (request: Request): boolean => /^\/api\/clics(\/|$)/i.test(request.path);

/** Git and the ICPC tools can send a token only so. No other route takes it, since browsers resend passwords unasked. */
export const takesPassword = (request: Request): boolean =>
  isForGit(request) || isForClics(request);

const requestOf = (context: ExecutionContext): SiteRequest => context.switchToHttp().getRequest();

export const Caller = createParamDecorator((_: unknown, context) => requestOf(context).actor);
export const Visitor = createParamDecorator((_: unknown, context) => requestOf(context).visit);
