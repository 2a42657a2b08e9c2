import { Controller, Get, Post, Query } from '@nestjs/common';
import { Plans, Rosters } from '#libs/contests';
import { type Fields, Posted, textFields } from '../../http/form.js';
import { Site } from '../../site.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { inBoth, planPath } from '../plans/plan-path.js';
import { Asking, type Entry } from './entry.js';
import { rosterPage } from './roster.view.js';

@Controller(inBoth('roster'))
export class RosterController {
  constructor(
    private readonly site: Site,
    private readonly plans: Plans,
    private readonly rosters: Rosters,
  ) {}

  @Get()
  async show(@Asking() entry: Entry, @Query() given: object): Promise<PageReply> {
    const entered = await this.plans.enter(...entry);
    const { search, section, shown, page } = textFields(given);
    const listing = await this.rosters.list(entered, { search, section, shown, page });
    return rosterPage(entered, { search, section, shown }, listing, this.site.url);
  }

  @Post('add')
  async add(@Asking() entry: Entry, @Posted() form: Fields): Promise<RedirectReply> {
    const entered = await this.plans.enter(...entry);
    const { added, already } = await this.rosters.add(entered, form);
    const rest = already > 0 ? ` ${already} ${already === 1 ? 'was' : 'were'} listed already.` : '';
    return redirect(planPath(entered.plan, 'roster'), `Added ${added || 'nobody'}.${rest}`);
  }

  @Post('open-link')
  async openLink(@Asking() entry: Entry): Promise<RedirectReply> {
    const entered = await this.plans.enter(...entry);
    const isRenewal = entered.plan.settings.joinKey !== null;
    await this.rosters.setJoining(entered, true);
    return redirect(
      planPath(entered.plan, 'roster'),
      isRenewal
        ? 'There is a new link. The old one does not work.'
        : 'Whoever has the link can join.',
    );
  }

  @Post('close-link')
  async closeLink(@Asking() entry: Entry): Promise<RedirectReply> {
    const entered = await this.plans.enter(...entry);
    await this.rosters.setJoining(entered, false);
    return redirect(planPath(entered.plan, 'roster'), 'The link no longer works.');
  }
}
