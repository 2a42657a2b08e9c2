import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { render } from 'preact-render-to-string';
import type { Actor } from '#libs/accounts';
import { Monitor, People, QueueControl } from '#libs/operations';
import { counted } from '#libs/text';
import { streamEvents } from '../../../http/event-stream.js';
import { type Fields, Posted } from '../../../http/form.js';
import { requestIdOf } from '../../../http/request-log.js';
import { AdminOnly, Caller, NoTab } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import type { ResultEvent } from '../../problem/contract.js';
import { ADMIN_PATHS } from '../frame.view.js';
import { Dashboard, queuePage } from './queue.view.js';

const done = (notice: string): RedirectReply => redirect(ADMIN_PATHS.Queue, notice);

@Controller(ADMIN_PATHS.Queue)
@AdminOnly()
export class QueueController {
  constructor(
    private readonly monitor: Monitor,
    private readonly control: QueueControl,
    private readonly people: People,
  ) {}

  @Get()
  async show(@Caller() actor: Actor): Promise<PageReply> {
    return queuePage(await this.monitor.status(actor));
  }

  @Get('events')
  @NoTab()
  events(@Caller() actor: Actor, @Res() response: Response): Promise<void> {
    return streamEvents<ResultEvent>(response, {
      // Times on the page move all the while, so the stream's own polling is all that it needs.
      watch: () => () => undefined,
      read: async () => {
        if (!(await this.people.isAdministrator(actor.user)))
          return { html: '', headline: '', done: true };
        const status = await this.monitor.status(actor);
        const headline = status.alerts.map(({ text }) => text).join(' ');
        return { html: render(<Dashboard {...status} />), headline, done: false };
      },
    });
  }

  @Post('pause')
  async pause(@Caller() actor: Actor): Promise<RedirectReply> {
    await this.control.setPaused(actor, true);
    return redirect(ADMIN_PATHS.Queue);
  }

  @Post('resume')
  async resume(@Caller() actor: Actor): Promise<RedirectReply> {
    await this.control.setPaused(actor, false);
    return done('The queue runs again.');
  }

  @Post('drain')
  async drain(@Caller() actor: Actor, @Posted() { worker = '' }: Fields): Promise<RedirectReply> {
    const ids = await this.control.setDraining(actor, worker, true);
    return done(`${ids.join(', ')} will finish the jobs under way, and take no more.`);
  }

  @Post('resume-worker')
  async resumeWorker(
    @Caller() actor: Actor,
    @Posted() { worker = '' }: Fields,
  ): Promise<RedirectReply> {
    const ids = await this.control.setDraining(actor, worker, false);
    return done(`${ids.join(', ')} will take jobs again.`);
  }

  @Post('cancel')
  async cancel(@Caller() actor: Actor, @Posted() { job = '' }: Fields): Promise<RedirectReply> {
    await this.control.cancel(actor, job);
    return done('The job is cancelled.');
  }

  @Post('cancel-all')
  async cancelAll(
    @Caller() actor: Actor,
    @Posted() { account = '' }: Fields,
  ): Promise<RedirectReply> {
    const count = await this.control.cancelAllOf(actor, account);
    return done(`Cancelled ${counted(count, 'job')} of ${account.trim()}.`);
  }

  @Post('retry')
  async retry(
    @Caller() actor: Actor,
    @Posted() { job = '' }: Fields,
    @Req() request: Request,
  ): Promise<RedirectReply> {
    const isQueued = await this.control.retry(actor, job, requestIdOf(request));
    return done(
      isQueued ? 'The submission will be judged again.' : 'The submission has a verdict by now.',
    );
  }

  @Post('retry-all')
  async retryAll(@Caller() actor: Actor, @Req() request: Request): Promise<RedirectReply> {
    const count = await this.control.retryAll(actor, requestIdOf(request));
    return done(`${counted(count, 'submission')} will be judged again.`);
  }

  @Post('dismiss')
  async dismiss(@Caller() actor: Actor, @Posted() { job = '' }: Fields): Promise<RedirectReply> {
    await this.control.dismiss(actor, job);
    return done('Dismissed. The submission keeps its result.');
  }

  @Post('dismiss-all')
  async dismissAll(@Caller() actor: Actor): Promise<RedirectReply> {
    return done(`Dismissed ${counted(await this.control.dismissAll(actor), 'failed job')}.`);
  }
}
