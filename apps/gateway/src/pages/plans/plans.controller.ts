import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Founding, type Kind, Plans } from '#libs/contests';
import type { Name } from '#libs/names';
import { Access } from '#libs/projects';
import { Store } from '#libs/store';
import { type Fields, Posted, QueryText } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply, type Reply } from '../../ui/reply.js';
import { KindInPath, planPath, Project } from './plan-path.js';
import { choicePage, plansPage } from './plans.view.js';

@Controller()
export class PlansController {
  constructor(
    private readonly store: Store,
    private readonly access: Access,
    private readonly plans: Plans,
    private readonly founding: Founding,
  ) {}

  @Get(['courses', 'contests'])
  async list(
    @Caller() actor: Actor,
    @KindInPath() kind: Kind,
    @QueryText('project') project: string | undefined,
  ): Promise<PageReply> {
    const [visible, openings] = await Promise.all([
      this.plans.visible(actor, kind),
      this.founding.openings(actor),
    ]);
    return plansPage({ kind, visible, project, ...openings });
  }

  @Post(['courses/create', 'contests/create'])
  async create(
    @Caller() actor: Actor,
    @KindInPath() kind: Kind,
    @Posted() form: Fields,
  ): Promise<RedirectReply> {
    const project = await this.founding.found(actor, kind, form);
    return redirect(`/${kind}s/${project}`, `The ${kind} is made.`);
  }

  /** From a project's tabs: to its course or contest, or to the offer of one. */
  @Get('plans/:project')
  async ofProject(@Caller() actor: Actor, @Project() project: Name): Promise<Reply> {
    const may = await this.access.require(actor, [project], ['owner'], `set up ${project}`);
    const plan = await this.store.plans.of(project);
    return plan ? redirect(planPath(plan)) : choicePage(project, may);
  }
}
