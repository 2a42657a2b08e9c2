import { Controller, Get, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import type { Actor } from '#libs/accounts';
import { type Audience, audienceOf, Boards, type InContest, Plans } from '#libs/contests';
import { readerOf, Resolver } from '#libs/contests';
import type { Name } from '#libs/names';
import { type Fields, Posted } from '../../../http/form.js';
import { Caller, NoTab } from '../../../http/route-kinds.js';
import { pageNumber } from '../../../ui/pager.js';
import { type PageReply, redirect, type RedirectReply, type Reply } from '../../../ui/reply.js';
import { planPath, Project } from '../../plans/plan-path.js';
import { Asked } from '../asked.js';
import { Channels } from '../live/channels.js';
import { workOf } from '../status.js';
import { revealPage } from './reveal.view.js';
import { projectorPage, scoreboardPage } from './scoreboard.view.js';
import { sheetOf } from './sheet-query.js';

/** Anyone may ask for less than their due, and nobody for more. */
const audienceFor = (entered: InContest, view = 'jury'): Audience =>
  view === 'jury' ? audienceOf(entered) : 'public';

const ownTeam = ({ plan, participant, team }: InContest): string | undefined =>
  (participant ?? (team && plan.withAccount(team)))?.id;

@Controller('contests/:project')
@NoTab()
export class ScoreboardController {
  constructor(
    private readonly plans: Plans,
    private readonly boards: Boards,
    private readonly resolver: Resolver,
    private readonly channels: Channels,
  ) {}

  @Get('scoreboard')
  async show(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Asked() query: Fields,
  ): Promise<Reply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    const board = await this.boards.of(entered.plan, audienceFor(entered, query.view));
    const sheet = sheetOf(board, planPath(entered.plan, 'scoreboard'), query);
    return 'kind' in sheet ? sheet : scoreboardPage(entered, { ...sheet, team: ownTeam(entered) });
  }

  @Get('scoreboard/projector')
  async projector(@Caller() actor: Actor, @Project() project: Name): Promise<PageReply> {
    const { plan } = await this.plans.enter(actor, project, 'contest');
    return projectorPage(await this.boards.of(plan, 'public'), planPath(plan, 'events'));
  }

  /** The one stream of any page of the contest. With `view`, it carries a page of the board too. */
  @Get('events')
  async events(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Asked() { view, page }: Fields,
    @Res() response: Response,
  ): Promise<void> {
    const entered = await this.plans.enter(actor, project, 'contest');
    const self = { reader: readerOf(entered), account: actor.account, team: ownTeam(entered) };
    this.channels.join(response, {
      plan: entered.plan,
      self: view === 'projector' ? null : self,
      board: view ? { audience: audienceFor(entered, view), page: pageNumber(page) } : null,
      needsPublic: entered.role === 'visitor' && !entered.team,
    });
  }

  @Get('scoreboard/reveal')
  async reveal(@Caller() actor: Actor, @Project() project: Name): Promise<PageReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    const board = await this.boards.of(entered.plan, 'public');
    const work = workOf(entered.plan, board.ledger, readerOf(entered), actor.account);
    return revealPage(entered, board, await this.resolver.resolution(entered), work);
  }

  @Post('scoreboard/reveal/next')
  async next(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() { anyway }: Fields,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    await this.resolver.revealNext(entered, !!anyway);
    return redirect(planPath(entered.plan, 'scoreboard', 'reveal'));
  }

  @Post('scoreboard/reveal/all')
  async all(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() { anyway }: Fields,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    await this.resolver.revealAll(entered, !!anyway);
    return redirect(planPath(entered.plan, 'scoreboard'), 'The standings are final.');
  }
}
