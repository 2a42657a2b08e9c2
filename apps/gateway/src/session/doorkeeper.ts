import { Injectable } from '@nestjs/common';
import type { Request, Response } from 'express';
import { type Entry, Sessions, SignIn, type Visit } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { JobQueue } from '#libs/jobs';
import { wantsPage } from '../http/form.js';
import type { SiteRequest } from '../http/route-kinds.js';
import { supersededPage } from '../pages/session/superseded.view.js';
import { Site } from '../site.js';
import { redirect } from '../ui/reply.js';
import { clientOf, localPath, pageOf } from './client.js';
import { Cookies } from './cookies.js';
import { Detour } from './detour.js';
import { Notices } from './notices.js';

/** The session rules that say who may come in: signed in, from the same address, by the newest login. */
@Injectable()
export class Doorkeeper {
  constructor(
    private readonly site: Site,
    private readonly queue: JobQueue,
    private readonly sessions: Sessions,
    private readonly signIn: SignIn,
    private readonly cookies: Cookies,
    private readonly notices: Notices,
  ) {}

  /** For every page, public or not. */
  checkRequest(request: Request): void {
    if (request.method === 'POST' && this.isFromAnotherSite(request)) {
      throw new Refusal('forbidden', 'This form was sent from another site, so it was ignored.');
    }
    if (!this.queue.connected) {
      const message = /^\/admin(\/|$)/.test(request.path)
        ? 'Redis does not answer, so nobody can be signed in. Jobs wait on disk, and "epm status" still works.'
        : 'The site is restarting. Nothing that you submitted is lost.';
      throw new Refusal('unavailable', message, 5);
    }
  }

  async admit(request: SiteRequest, response: Response): Promise<void> {
    const lookup = await this.look(request);
    const next = request.method === 'POST' ? pageOf(request) : localPath(request.originalUrl);
    // Not silently, or two browsers would go on taking the session from each other.
    if (lookup.state === 'superseded') {
      const message = 'You have signed in from another browser since.';
      throw new Detour('superseded', message, supersededPage(lookup.session.account, next));
    }
    const visit =
      lookup.state === 'valid' ? lookup.visit : await this.signInByTicket(request, response);
    if (!visit) {
      const login = next === '/' ? '/login' : `/login?next=${encodeURIComponent(next)}`;
      throw new Detour('signed-out', 'You are not signed in.', redirect(login));
    }
    // Coming straight back with the new session ends the spent ticket's grace.
    if (lookup.state === 'absent' && request.method === 'GET' && wantsPage(request)) {
      throw new Detour('signed-out', 'You are signed in again.', redirect(next));
    }
    request.visit = visit;
    request.actor = visit.actor;
  }

  /** The request's session, for a public page that acts on one if there is one. */
  async currentVisit(request: Request): Promise<Visit | null> {
    const lookup = await this.look(request);
    return lookup.state === 'valid' ? lookup.visit : null;
  }

  /** For the login page, which someone whose ticket is good need never see. */
  async canPass(request: Request, response: Response): Promise<boolean> {
    const { state } = await this.look(request);
    return (
      state === 'valid' ||
      state === 'superseded' ||
      (await this.signInByTicket(request, response)) !== null
    );
  }

  async signInByTicket(request: Request, response: Response): Promise<Visit | null> {
    const ticket = this.cookies.get(request, 'ticket');
    const client = clientOf(request);
    const entry = ticket && (await this.signIn.withTicket(ticket, client));
    if (!entry) return null;
    await this.welcome(response, entry);
    const lookup = await this.sessions.look(entry.sessionId, client.ip);
    return lookup.state === 'valid' ? lookup.visit : null;
  }

  /** Gives a browser its new ticket and session, and ends the session that it had. */
  async welcome(response: Response, entry: Entry): Promise<void> {
    this.cookies.keep(response, entry);
    const earlier = this.cookies.get(response.req, 'session');
    if (earlier && earlier !== entry.sessionId) await this.sessions.end(earlier);
    if (entry.warning) await this.notices.leave(response, { tone: 'warning', text: entry.warning });
  }

  private async look(request: Request): ReturnType<Sessions['look']> {
    const id = this.cookies.get(request, 'session');
    const lookup = await this.sessions.look(id, clientOf(request).ip);
    if (id && lookup.state === 'valid')
      await this.signIn.handovers.complete(id, lookup.visit.session);
    return lookup;
  }

  private isFromAnotherSite(request: Request): boolean {
    const fetchSite = request.get('Sec-Fetch-Site');
    if (fetchSite) return fetchSite !== 'same-origin' && fetchSite !== 'none';
    const origin = request.get('Origin');
    if (!origin) return false;
    const ours = [request.get('Host'), request.host, new URL(this.site.url).host];
    return !URL.canParse(origin) || !ours.includes(new URL(origin).host);
  }
}
