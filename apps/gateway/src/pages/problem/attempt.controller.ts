import { Controller, Get, Param, Res, type StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import { render } from 'preact-render-to-string';
import type { Actor } from '#libs/accounts';
import { Plans } from '#libs/contests';
import { JobEvents } from '#libs/jobs';
import type { ProblemKey } from '#libs/store';
import { Results } from '#libs/submissions';
import { download } from '../../http/download.js';
import { streamEvents } from '../../http/event-stream.js';
import { Caller, NoTab } from '../../http/route-kinds.js';
import type { ResultEvent } from './contract.js';
import { Panels } from './panels.js';
import { Key, PROBLEM_ROUTE } from './problem-path.js';
import { Statements } from './statements.js';

/** One submission or trial. */
@Controller(`${PROBLEM_ROUTE}/attempts/:id`)
@NoTab()
export class AttemptController {
  constructor(
    private readonly statements: Statements,
    private readonly results: Results,
    private readonly panels: Panels,
    private readonly jobEvents: JobEvents,
    private readonly plans: Plans,
  ) {}

  @Get('source')
  async source(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Param('id') id: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    const attempt = await this.results.attempt(actor, key, id);
    return download(response, attempt.submission.fileName, await this.results.source(attempt));
  }

  @Get('rout')
  async rout(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Param('id') id: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    const text = await this.results.rout(await this.results.attempt(actor, key, id));
    return download(response, `submit-${key.problem}.rout`, Buffer.from(text));
  }

  /** The result as it grows, until it is whole. */
  @Get('events')
  async events(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Param('id') id: string,
    @Res() response: Response,
  ): Promise<void> {
    const { manifest, may } = await this.statements.open(actor, key);
    const attempt = await this.results.attempt(actor, key, id);
    const jobName = await this.results.jobNameOf(attempt);
    let isListed = false;
    await streamEvents<ResultEvent>(response, {
      watch: (listener) => this.jobEvents.watch(jobName, listener),
      read: async () => {
        const { element, headline, done } = await this.panels.result(attempt);
        const event: ResultEvent = { html: render(element), headline, done };
        // Also after a trial, which may have displaced a submission from the screen.
        if (done || !isListed) {
          const history = await this.results.history(actor, key, may);
          event.historyHtml = render(await this.panels.history(history, manifest));
          const entered = await this.plans.find(actor, key.project);
          const assignment = await this.panels.assignment(entered, key.problem);
          if (assignment) event.assignmentHtml = render(assignment);
          isListed = true;
        }
        return event;
      },
    });
  }
}
