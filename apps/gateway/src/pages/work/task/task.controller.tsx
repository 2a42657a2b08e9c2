import { Controller, Get, Param, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import { render } from 'preact-render-to-string';
import { JobEvents } from '#libs/jobs';
import { Tasks, type Workspace } from '#libs/workspace';
import { streamEvents } from '../../../http/event-stream.js';
import { NoTab, ProblemTab } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import type { ResultEvent } from '../../problem/contract.js';
import { contentsOf } from '../file/contents.js';
import { Opened, WORK_ROUTE, workPath } from '../work-path.js';
import { summaryOf } from './task-row.view.js';
import { taskPage, TaskProgress } from './task.view.js';

/** One make or run. */
@Controller(`${WORK_ROUTE}/job/:id`)
@ProblemTab()
export class TaskController {
  constructor(
    private readonly tasks: Tasks,
    private readonly jobEvents: JobEvents,
  ) {}

  @Get()
  async show(@Opened() opened: Workspace, @Param('id') id: string): Promise<PageReply> {
    const view = await this.tasks.view(await this.tasks.find(opened, id));
    const { type, file } = view.task;
    const isMade =
      view.state === 'ended' &&
      view.outcome.state === 'done' &&
      type === 'make' &&
      !file.endsWith('.score');
    // The task may have ended since the directory was read.
    const workspace = isMade ? { ...opened, files: await opened.files.reload() } : opened;
    const result =
      isMade && workspace.files.files.has(file) ? await contentsOf(workspace, file) : null;
    return taskPage(workspace, view, result?.kind === 'binary' ? null : result);
  }

  @Get('events')
  @NoTab()
  async events(
    @Opened() workspace: Workspace,
    @Param('id') id: string,
    @Res() response: Response,
  ): Promise<void> {
    const task = await this.tasks.find(workspace, id);
    await streamEvents<ResultEvent>(response, {
      watch: (listener) => this.jobEvents.watch(this.tasks.jobNameOf(task), listener),
      read: async () => {
        const view = await this.tasks.view(task);
        return {
          html: render(<TaskProgress view={view} />),
          headline: summaryOf(view).text,
          done: view.state === 'ended',
        };
      },
    });
  }

  @Post('abort')
  async abort(@Opened() workspace: Workspace, @Param('id') id: string): Promise<RedirectReply> {
    await this.tasks.abort(workspace, await this.tasks.find(workspace, id));
    return redirect(workPath(workspace.key, 'job', id));
  }
}
