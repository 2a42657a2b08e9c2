import { Controller, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { SignIn, Teams, type Visit } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type Fields, Posted } from '../../http/form.js';
import { NoTab, ReadOnlyAllowed, Visitor } from '../../http/route-kinds.js';
import { clientOf, localPath } from '../../session/client.js';
import { Cookies } from '../../session/cookies.js';
import { Doorkeeper } from '../../session/doorkeeper.js';
import { redirect, type RedirectReply } from '../../ui/reply.js';

/** What any page offers to someone in a team's or a host's account. */
@Controller('session')
@NoTab()
@ReadOnlyAllowed()
export class SessionController {
  constructor(
    private readonly signIn: SignIn,
    private readonly teams: Teams,
    private readonly cookies: Cookies,
    private readonly doorkeeper: Doorkeeper,
  ) {}

  @Post('switch')
  async switchAccount(
    @Visitor() visit: Visit,
    @Posted() { account = '', next }: Fields,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RedirectReply> {
    const ticket = this.cookies.currentTicket(response) ?? '';
    try {
      const entry = await this.signIn.switchAccount(visit, ticket, account, clientOf(response.req));
      await this.doorkeeper.welcome(response, entry);
      return redirect(localPath(next));
    } catch (error) {
      // These forms have no page of their own to go back to.
      if (!(error instanceof Refusal) || error.kind === 'not-found') throw error;
      return redirect('/', { tone: 'danger', text: error.message });
    }
  }

  @Post('take-over')
  async takeOver(@Visitor() visit: Visit, @Posted() { next }: Fields): Promise<RedirectReply> {
    await this.teams.takeOver(visit);
    return redirect(localPath(next), 'You have taken over. The other members can now only look.');
  }
}
