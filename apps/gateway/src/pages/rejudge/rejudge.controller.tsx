import { Controller, Get, Param, Post, Query, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { render } from 'preact-render-to-string';
import type { Actor } from '#libs/accounts';
import { type Entered, type Kind, Overlap, Plans, Rejudges } from '#libs/contests';
import type { Name } from '#libs/names';
import type { Decision } from '#libs/store';
import { streamEvents } from '../../http/event-stream.js';
import { type Fields, Posted, textFields } from '../../http/form.js';
import { requestIdOf } from '../../http/request-log.js';
import { Caller, NoTab } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { inBoth, KindInPath, planPath, Project } from '../plans/plan-path.js';
import type { ResultEvent } from '../problem/contract.js';
import { beforeOf, targetOf, withChoice } from './asked.js';
import { rejudgesPage } from './list.view.js';
import { Progress, rejudgePage } from './rejudge.view.js';
import { headlineOf, isMoving } from './wording.js';

const LOOK_MS = 1000;

const pathOf = ({ plan }: Entered, number: number | string): string =>
  planPath(plan, 'rejudge', String(number));

@Controller(inBoth('rejudge'))
export class RejudgeController {
  constructor(
    private readonly plans: Plans,
    private readonly rejudges: Rejudges,
  ) {}

  @Get()
  async list(
    @Caller() actor: Actor,
    @Project() project: Name,
    @KindInPath() kind: Kind,
    @Query() query: object,
  ): Promise<PageReply> {
    const entered = await this.plans.enter(actor, project, kind);
    const fields = textFields(query);
    const listed = await this.rejudges.list(entered, beforeOf(fields.before));
    const history = await this.rejudges.history(entered, fields.submission ?? '');
    return rejudgesPage(entered, { ...listed, chosen: targetOf(fields), history });
  }

  @Post('start')
  async start(
    @Caller() actor: Actor,
    @Project() project: Name,
    @KindInPath() kind: Kind,
    @Posted() fields: Fields,
    @Req() request: Request,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(actor, project, kind);
    try {
      const target = targetOf(withChoice(fields));
      return redirect(
        pathOf(entered, await this.rejudges.start(entered, target, requestIdOf(request))),
      );
    } catch (error) {
      if (!(error instanceof Overlap)) throw error;
      const text = `Nothing was started. ${error.message}`;
      return redirect(pathOf(entered, error.number), { tone: 'warning', text });
    }
  }

  @Get(':number')
  async show(
    @Caller() actor: Actor,
    @Project() project: Name,
    @KindInPath() kind: Kind,
    @Param('number') number: string,
    @Query() query: object,
  ): Promise<PageReply> {
    const entered = await this.plans.enter(actor, project, kind);
    return rejudgePage(entered, await this.rejudges.read(entered, number), textFields(query));
  }

  @Post(':number/apply')
  async apply(
    @Caller() actor: Actor,
    @Project() project: Name,
    @KindInPath() kind: Kind,
    @Param('number') number: string,
  ): Promise<RedirectReply> {
    return this.decide(await this.plans.enter(actor, project, kind), number, 'apply');
  }

  @Post(':number/discard')
  async discard(
    @Caller() actor: Actor,
    @Project() project: Name,
    @KindInPath() kind: Kind,
    @Param('number') number: string,
  ): Promise<RedirectReply> {
    return this.decide(await this.plans.enter(actor, project, kind), number, 'discard');
  }

  @Get(':number/events')
  @NoTab()
  async events(
    @Caller() actor: Actor,
    @Project() project: Name,
    @KindInPath() kind: Kind,
    @Param('number') number: string,
    @Res() response: Response,
  ): Promise<void> {
    const entered = await this.plans.enter(actor, project, kind);
    // A refusal must come before the stream begins.
    await this.rejudges.status(entered, number);
    await streamEvents<ResultEvent>(response, {
      watch: (listener) => {
        const timer = setInterval(listener, LOOK_MS);
        return () => clearInterval(timer);
      },
      read: async () => {
        const status = await this.rejudges.status(entered, number);
        const html = render(<Progress {...status} />);
        return { html, headline: headlineOf(status), done: !isMoving(status) };
      },
    });
  }

  private async decide(
    entered: Entered,
    number: string,
    type: Decision['type'],
  ): Promise<RedirectReply> {
    await this.rejudges.decide(entered, number, type);
    return redirect(pathOf(entered, number));
  }
}
