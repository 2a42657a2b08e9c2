import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Clarifications, Plans } from '#libs/contests';
import type { Name } from '#libs/names';
import { type Fields, Posted, QueryText } from '../../http/form.js';
import { Caller, NoTab } from '../../http/route-kinds.js';
import { pageNumber } from '../../ui/pager.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { planPath, Project } from '../plans/plan-path.js';
import { clarificationsPage } from './clarifications.view.js';

@Controller('contests/:project/clarifications')
@NoTab()
export class ClarificationsController {
  constructor(
    private readonly plans: Plans,
    private readonly clarifications: Clarifications,
  ) {}

  @Get()
  async show(
    @Caller() actor: Actor,
    @Project() project: Name,
    @QueryText('page') page?: string,
  ): Promise<PageReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    return clarificationsPage(entered, this.clarifications.threads(entered), pageNumber(page));
  }

  @Post('ask')
  async ask(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    await this.clarifications.ask(entered, fields);
    return redirect(planPath(entered.plan, 'clarifications'), 'The jury has your question.');
  }

  @Post('answer')
  async answer(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() { id = '', text, all }: Fields,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    await this.clarifications.answer(entered, id, { text }, !!all);
    return redirect(planPath(entered.plan, 'clarifications'), 'The answer is sent.');
  }

  @Post('announce')
  async announce(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    await this.clarifications.announce(entered, fields);
    return redirect(planPath(entered.plan, 'clarifications'), 'The announcement is sent.');
  }
}
