import { Controller, Get, Param, Post } from '@nestjs/common';
import { Plans, Rosters } from '#libs/contests';
import { type Fields, Posted } from '../../http/form.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { inBoth, planPath } from '../plans/plan-path.js';
import { Asking, type Entry } from './entry.js';
import { personPage, personPath } from './person.view.js';

@Controller(inBoth('roster/people/:participant'))
export class PersonController {
  constructor(
    private readonly plans: Plans,
    private readonly rosters: Rosters,
  ) {}

  @Get()
  async show(@Asking() entry: Entry, @Param('participant') id: string): Promise<PageReply> {
    const entered = await this.plans.enter(...entry);
    return personPage(entered, await this.rosters.person(entered, id));
  }

  @Post('save')
  async save(
    @Asking() entry: Entry,
    @Param('participant') id: string,
    @Posted() form: Fields,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(...entry);
    const { name } = await this.rosters.edit(entered, id, form);
    return redirect(planPath(entered.plan, 'roster'), `Saved ${name}.`);
  }

  @Post('drop')
  async drop(@Asking() entry: Entry, @Param('participant') id: string): Promise<RedirectReply> {
    const entered = await this.plans.enter(...entry);
    const { name } = await this.rosters.setDropped(entered, id, true);
    return redirect(planPath(entered.plan, 'roster'), `Dropped ${name}. Their work is kept.`);
  }

  @Post('restore')
  async restore(@Asking() entry: Entry, @Param('participant') id: string): Promise<RedirectReply> {
    const entered = await this.plans.enter(...entry);
    const { name } = await this.rosters.setDropped(entered, id, false);
    return redirect(planPath(entered.plan, 'roster'), `${name} is back.`);
  }

  @Post('untie')
  async untie(@Asking() entry: Entry, @Param('participant') id: string): Promise<RedirectReply> {
    const entered = await this.plans.enter(...entry);
    const { email } = await this.rosters.untie(entered, id);
    return redirect(personPath(entered.plan, id), `This place goes to whoever has ${email}.`);
  }
}
