import { Controller, Get, Param, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Joining } from '#libs/contests';
import type { Name } from '#libs/names';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { planPath, Project } from '../plans/plan-path.js';
import { joinPage } from './join.view.js';

@Controller('join/:project/:key')
export class JoinController {
  constructor(private readonly joining: Joining) {}

  @Get()
  async show(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Param('key') key: string,
  ): Promise<PageReply> {
    return joinPage(actor, await this.joining.invitation(actor, project, key));
  }

  @Post('accept')
  async accept(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Param('key') key: string,
    @Posted() { section }: Fields,
  ): Promise<RedirectReply> {
    const plan = await this.joining.join(actor, project, key, section);
    return redirect(planPath(plan), `You have joined ${plan.settings.title}.`);
  }
}
