import { Controller, Get, Param, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Boards, noSuchPlan, Plans } from '#libs/contests';
import { nameSchema } from '#libs/names';
import type { ContestPlan } from '#libs/projects';
import type { Fields } from '../../../http/form.js';
import { NoTab, Public } from '../../../http/route-kinds.js';
import { pageNumber } from '../../../ui/pager.js';
import type { PageReply, Reply } from '../../../ui/reply.js';
import { Asked } from '../asked.js';
import { Channels } from '../live/channels.js';
import { projectorPage, publicPath, publicScoreboardPage } from './scoreboard.view.js';
import { sheetOf } from './sheet-query.js';

/** A public contest's scoreboard. It never asks who is looking, and so is the same for all. */
@Controller('scoreboard/:project')
@Public()
@NoTab()
export class PublicScoreboardController {
  constructor(
    private readonly plans: Plans,
    private readonly boards: Boards,
    private readonly channels: Channels,
  ) {}

  @Get()
  async show(@Param('project') project: string, @Asked() query: Fields): Promise<Reply> {
    const plan = await this.open(project);
    const sheet = sheetOf(await this.boards.of(plan, 'public'), publicPath(plan.project), query);
    return 'kind' in sheet ? sheet : publicScoreboardPage(sheet);
  }

  @Get('projector')
  async projector(@Param('project') project: string): Promise<PageReply> {
    const plan = await this.open(project);
    const events = `${publicPath(plan.project)}/events`;
    return projectorPage(await this.boards.of(plan, 'public'), events);
  }

  @Get('events')
  async events(
    @Param('project') project: string,
    @Asked() { page }: Fields,
    @Res() response: Response,
  ): Promise<void> {
    this.channels.join(response, {
      plan: await this.open(project),
      self: null,
      board: { audience: 'public', page: pageNumber(page) },
      needsPublic: true,
    });
  }

  private async open(text: string): Promise<ContestPlan> {
    const project = nameSchema.safeParse(text).data;
    const plan = project && (await this.plans.publicContest(project));
    if (!plan) throw noSuchPlan(text, 'contest');
    return plan;
  }
}
