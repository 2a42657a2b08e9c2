import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { SignIn } from '#libs/accounts';
import { type Fields, Posted } from '../../http/form.js';
import { Public } from '../../http/route-kinds.js';
import { clientOf } from '../../session/client.js';
import { Cookies } from '../../session/cookies.js';
import { Doorkeeper } from '../../session/doorkeeper.js';
import { redirect, type RedirectReply, type Reply } from '../../ui/reply.js';
import { newUserPage } from './new-user.view.js';

/** There is no session yet: the ticket of a confirmed address is what lets a browser in here. */
@Controller('user/new')
@Public()
export class NewUserController {
  constructor(
    private readonly signIn: SignIn,
    private readonly cookies: Cookies,
    private readonly doorkeeper: Doorkeeper,
  ) {}

  @Get()
  async show(@Req() request: Request): Promise<Reply> {
    const newcomer = await this.signIn.newcomer(this.cookies.get(request, 'ticket') ?? '');
    return newcomer ? newUserPage(newcomer.email) : redirect('/login');
  }

  @Post('create')
  async create(
    @Posted() fields: Fields,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RedirectReply> {
    const ticket = this.cookies.get(response.req, 'ticket') ?? '';
    const entry = await this.signIn.signUp(
      ticket,
      { ...fields, uid: fields.uid ?? '' },
      clientOf(response.req),
    );
    await this.doorkeeper.welcome(response, entry);
    return redirect(this.cookies.takeNext(response));
  }
}
