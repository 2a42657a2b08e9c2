import { Controller, Get, Post, Query, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { render } from 'preact-render-to-string';
import type { Actor } from '#libs/accounts';
import { Access } from '#libs/projects';
import type { ProblemKey } from '#libs/store';
import { isChecked, Results, summarise, Verifications } from '#libs/submissions';
import { streamEvents } from '../../http/event-stream.js';
import { requestIdOf } from '../../http/request-log.js';
import { Caller, NoTab } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import type { ResultEvent } from '../problem/contract.js';
import { Key } from '../problem/problem-path.js';
import { Report } from './report.view.js';
import { solutionPage } from './solution.view.js';
import { verifyPath } from './verify-path.js';
import { verifyPage } from './verify.view.js';

/** Each look reads every solution's result, so the hints of so many jobs would come too thick. */
const LOOK_MS = 500;

@Controller('verify/:project/:problem')
export class VerifyController {
  constructor(
    private readonly access: Access,
    private readonly verifications: Verifications,
    private readonly results: Results,
  ) {}

  /** A solution is named by its path, so that a link to it outlasts the next verification. */
  @Get()
  async show(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Query('solution') solution: unknown,
  ): Promise<PageReply> {
    const view = await this.verifications.view(actor, key);
    const may = await this.access.grants(actor, key);
    const check = view.last?.checks.filter(isChecked).find(({ path }) => path === solution);
    const evidence = check && (await this.results.evidence(check.attempt));
    return evidence ? solutionPage(key, may, check, evidence) : verifyPage(key, may, view, actor);
  }

  @Post('start')
  async start(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Req() request: Request,
  ): Promise<RedirectReply> {
    await this.verifications.start(actor, key, requestIdOf(request));
    return redirect(verifyPath(key));
  }

  @Get('events')
  @NoTab()
  async events(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Res() response: Response,
  ): Promise<void> {
    // A refusal must come before the stream begins.
    await this.verifications.view(actor, key);
    await streamEvents<ResultEvent>(response, {
      watch: (listener) => {
        const timer = setInterval(listener, LOOK_MS);
        return () => clearInterval(timer);
      },
      read: async () => {
        const view = await this.verifications.view(actor, key);
        return {
          html: render(<Report problem={key} view={view} />),
          headline: view.last ? summarise(view.last.checks) : '',
          done: view.last?.done ?? true,
        };
      },
    });
  }
}
