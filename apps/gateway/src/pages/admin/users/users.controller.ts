import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { People } from '#libs/operations';
import { type Fields, Posted, QueryText } from '../../../http/form.js';
import { AdminOnly, Caller } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { ADMIN_PATHS } from '../frame.view.js';
import { usersPage, usersPath } from './users.view.js';

@Controller(ADMIN_PATHS.Users)
@AdminOnly()
export class UsersController {
  constructor(private readonly people: People) {}

  @Get()
  async show(
    @Caller() actor: Actor,
    @QueryText('search') search: string | undefined,
    @QueryText('group') group: string | undefined,
    @QueryText('page') page: string | undefined,
  ): Promise<PageReply> {
    const query = { search, group };
    return usersPage(actor, query, await this.people.list(actor, query, Number(page)));
  }

  @Post('promote')
  async promote(@Caller() actor: Actor, @Posted() form: Fields): Promise<RedirectReply> {
    const uid = await this.people.setAdministrator(actor, form.uid ?? '', true);
    return redirect(usersPath(form), `${uid} is an administrator.`);
  }

  @Post('demote')
  async demote(@Caller() actor: Actor, @Posted() form: Fields): Promise<RedirectReply> {
    const uid = await this.people.setAdministrator(actor, form.uid ?? '', false);
    return redirect(
      uid === actor.user ? '/' : usersPath(form),
      `${uid} is no longer an administrator.`,
    );
  }

  @Post('block')
  async block(@Caller() actor: Actor, @Posted() form: Fields): Promise<RedirectReply> {
    const uid = await this.people.setBlocked(actor, form.uid ?? '', true);
    return redirect(
      usersPath(form),
      `${uid} is blocked and signed out, and their tokens do not work.`,
    );
  }

  @Post('unblock')
  async unblock(@Caller() actor: Actor, @Posted() form: Fields): Promise<RedirectReply> {
    const uid = await this.people.setBlocked(actor, form.uid ?? '', false);
    return redirect(usersPath(form), `${uid} may sign in again.`);
  }
}
