import { Controller, Get } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { ContestProblems, type InContest, Plans, readerOf, SubmissionList } from '#libs/contests';
import type { Name } from '#libs/names';
import { Store } from '#libs/store';
import type { Fields } from '../../http/form.js';
import { Caller, NoTab } from '../../http/route-kinds.js';
import { pageNumber } from '../../ui/pager.js';
import type { PageReply } from '../../ui/reply.js';
import { Project } from '../plans/plan-path.js';
import { Asked } from './asked.js';
import { problemsPage } from './problems.view.js';
import { workOf } from './status.js';
import { submissionsPage } from './submissions.view.js';

@Controller('contests/:project')
@NoTab()
export class ContestController {
  constructor(
    private readonly store: Store,
    private readonly plans: Plans,
    private readonly problems: ContestProblems,
    private readonly submissions: SubmissionList,
  ) {}

  @Get()
  async show(@Caller() actor: Actor, @Project() project: Name): Promise<PageReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    const work = await this.workOf(entered);
    return problemsPage(entered, await this.problems.list(entered), work);
  }

  @Get('submissions')
  async list(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Asked() { problem, team, verdict, page }: Fields,
  ): Promise<PageReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    const filter = { problem, team, verdict };
    const work = await this.workOf(entered);
    const found = await this.submissions.page(entered, filter, pageNumber(page));
    return submissionsPage(entered, filter, found, work);
  }

  /** Taken before the page's data, so that a change in between is fetched again and not missed. */
  private async workOf(entered: InContest): Promise<string> {
    const ledger = await this.store.ledgers.of(entered.project);
    return workOf(entered.plan, ledger, readerOf(entered), entered.actor.account);
  }
}
