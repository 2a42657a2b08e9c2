import { Injectable } from '@nestjs/common';
import { parse } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';
import type { Entry } from '#libs/accounts';
import { Site } from '../site.js';
import { localPath } from './client.js';

/** `confirm` is the ticket that awaits a mailed number, and `next` the page to go on to. */
type CookieName = 'session' | 'ticket' | 'confirm' | 'next' | 'notice';

@Injectable()
export class Cookies {
  private readonly newTickets = new WeakMap<Response, string>();

  constructor(private readonly site: Site) {}

  get(request: Request, name: CookieName): string | undefined {
    return parse(request.get('Cookie') ?? '')[this.fullName(request, name)];
  }

  set(response: Response, name: CookieName, value: string, expires?: Date): void {
    response.cookie(this.fullName(response.req, name), value, {
      ...this.options(response.req),
      expires,
    });
  }

  clear(response: Response, ...names: CookieName[]): void {
    for (const name of names) {
      response.clearCookie(this.fullName(response.req, name), this.options(response.req));
    }
  }

  keep(response: Response, { ticket, expires, sessionId }: Entry): void {
    this.newTickets.set(response, ticket);
    this.set(response, 'ticket', ticket, expires);
    if (sessionId) this.set(response, 'session', sessionId);
  }

  /** The request's own ticket is spent if this very request signed in with it. */
  currentTicket(response: Response): string | undefined {
    return this.newTickets.get(response) ?? this.get(response.req, 'ticket');
  }

  /** The page that was asked for before the sign-in. */
  takeNext(response: Response): string {
    this.clear(response, 'next');
    return localPath(this.get(response.req, 'next'));
  }

  /** The prefix keeps another site of the same university from planting one. */
  private fullName(request: Request, name: CookieName): string {
    return `${this.options(request).secure ? '__Host-' : ''}epm_${name}`;
  }

  /** Lax, so that a link from a course's page arrives signed in. */
  private options(request: Request): CookieOptions {
    return {
      httpOnly: true,
      sameSite: 'lax',
      secure: this.site.isHttps || request.secure,
      path: '/',
    };
  }
}
