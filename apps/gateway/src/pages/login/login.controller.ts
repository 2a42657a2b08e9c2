import { Controller, Get, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { SignIn } from '#libs/accounts';
import { idSchema, randomId } from '#libs/names';
import { Store } from '#libs/store';
import { type Fields, Posted, QueryText } from '../../http/form.js';
import { Public } from '../../http/route-kinds.js';
import { clientOf, localPath } from '../../session/client.js';
import { Cookies } from '../../session/cookies.js';
import { Doorkeeper } from '../../session/doorkeeper.js';
import { Site } from '../../site.js';
import { redirect, type RedirectReply, type Reply } from '../../ui/reply.js';
import { confirmPage, loginPage } from './login.view.js';
import { messageOfTheDay } from './motd.js';

@Controller('login')
@Public()
export class LoginController {
  constructor(
    private readonly site: Site,
    private readonly store: Store,
    private readonly signIn: SignIn,
    private readonly cookies: Cookies,
    private readonly doorkeeper: Doorkeeper,
  ) {}

  @Get()
  async show(
    @QueryText('next') next: string | undefined,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Reply> {
    const request = response.req;
    if (await this.doorkeeper.canPass(request, response)) return redirect(localPath(next));
    if (next) this.cookies.set(response, 'next', localPath(next));
    if (await this.signIn.newcomer(this.cookies.get(request, 'ticket') ?? ''))
      return redirect('/user/new');
    const pending = await this.signIn.pending(this.cookies.get(request, 'confirm') ?? '');
    if (pending) return confirmPage(pending, !this.site.settings.EPM_SMTP_URL);
    const isSetup = (next ?? this.cookies.get(request, 'next'))?.startsWith('/setup') ?? false;
    return loginPage(await messageOfTheDay(this.store), isSetup);
  }

  @Post('send')
  async send(
    @Posted() { name = '', nonce }: Fields,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RedirectReply> {
    const earlier = this.cookies.get(response.req, 'confirm') ?? '';
    const isRepeat = (await this.signIn.pending(earlier))?.mail === 'sent';
    const ticket = await this.signIn.requestNumber(
      name,
      idSchema.safeParse(nonce).data ?? randomId(),
      clientOf(response.req),
    );
    if (ticket !== earlier) await this.signIn.withdraw(earlier);
    this.cookies.set(response, 'confirm', ticket);
    return redirect('/login', isRepeat ? 'Use the number in the newest mail.' : undefined);
  }

  @Post('cancel')
  async cancel(@Res({ passthrough: true }) response: Response): Promise<RedirectReply> {
    await this.signIn.withdraw(this.cookies.get(response.req, 'confirm') ?? '');
    this.cookies.clear(response, 'confirm');
    return redirect('/login');
  }

  @Post('confirm')
  async confirm(
    @Posted() { number = '' }: Fields,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RedirectReply> {
    const ticket = this.cookies.get(response.req, 'confirm') ?? '';
    const entry = await this.signIn.confirm(ticket, number, clientOf(response.req));
    this.cookies.clear(response, 'confirm');
    await this.doorkeeper.welcome(response, entry);
    return redirect(entry.sessionId ? this.cookies.takeNext(response) : '/user/new');
  }

  /** Takes the session back from a newer login, if this browser's ticket is still good. */
  @Post('resume')
  async resume(
    @Posted() { next }: Fields,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RedirectReply> {
    const visit =
      (await this.doorkeeper.currentVisit(response.req)) ??
      (await this.doorkeeper.signInByTicket(response.req, response));
    if (!visit) this.cookies.clear(response, 'session');
    return redirect(localPath(next));
  }

  /** Public, so that it also works once the session has ended. */
  @Post('leave')
  async leave(@Res({ passthrough: true }) response: Response): Promise<RedirectReply> {
    const request = response.req;
    await this.signIn.signOut(await this.doorkeeper.currentVisit(request), {
      sessionId: this.cookies.get(request, 'session'),
      ticket: this.cookies.get(request, 'ticket'),
    });
    this.cookies.clear(response, 'session', 'ticket', 'confirm', 'next');
    return redirect('/login', 'You are signed out.');
  }
}
