import { Controller, Get, Post, Req } from '@nestjs/common';
import type { Request } from 'express';
import { Refusal } from '#libs/errors';
import { isSafeName } from '#libs/problems';
import { FileEdits, Tasks, type Workspace, Workspaces } from '#libs/workspace';
import { type Fields, Posted } from '../../../http/form.js';
import { ProblemTab } from '../../../http/route-kinds.js';
import {
  data,
  type DataReply,
  type PageReply,
  redirect,
  type RedirectReply,
} from '../../../ui/reply.js';
import type { NameOffer } from '../contract.js';
import { Starter } from '../starter.js';
import { Opened, WORK_ROUTE, workPath } from '../work-path.js';
import { directoryPage } from './directory.view.js';

const MAKES_SHOWN = 5;

@Controller(WORK_ROUTE)
@ProblemTab()
export class DirectoryController {
  constructor(
    private readonly workspaces: Workspaces,
    private readonly edits: FileEdits,
    private readonly tasks: Tasks,
    private readonly starter: Starter,
  ) {}

  @Get()
  async show(@Opened() workspace: Workspace): Promise<PageReply> {
    return directoryPage(workspace, await this.tasks.recent(workspace, 'make', MAKES_SHOWN));
  }

  /** From each page that has a Make button. */
  @Post(['make', 'file/:name/make', 'job/:id/make'])
  make(
    @Opened() workspace: Workspace,
    @Posted() { target }: Fields,
    @Req() request: Request,
  ): Promise<RedirectReply> {
    return this.starter.start(workspace, 'make', target, request);
  }

  @Post('check-name')
  async checkName(
    @Opened() workspace: Workspace,
    @Posted() { name = '', bytes }: Fields,
  ): Promise<DataReply<NameOffer>> {
    const right = await this.edits.check(workspace, name, Number(bytes) || 0);
    return data({ name: right, replaces: workspace.files.files.get(right)?.origin === 'own' });
  }

  /** The body is the file itself, and the fields are in the query. */
  @Post('upload')
  async upload(
    @Opened() workspace: Workspace,
    @Posted() { name = '' }: Fields,
    @Req() request: Request,
  ): Promise<DataReply<{ name: string }>> {
    if (!request.is('application/octet-stream') && request.get('Content-Length') !== '0') {
      throw new Refusal('invalid', 'Send the file as the body, of type application/octet-stream.');
    }
    await this.edits.check(workspace, name, Number(request.get('Content-Length')) || 0);
    // Left open after a refusal, so that the refusal can still be sent.
    await this.edits
      .save(workspace, name, request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>)
      .finally(() => request.resume());
    return data({ name });
  }

  @Post('new-file')
  async newFile(
    @Opened() workspace: Workspace,
    @Posted() { name = '' }: Fields,
  ): Promise<RedirectReply> {
    const right = await this.edits.check(workspace, name, 0);
    const renamed =
      right === name.trim() ? undefined : `By the naming rules, this file is called ${right}.`;
    return redirect(workPath(workspace.key, 'file', right), renamed);
  }

  @Post('new-mk')
  newMakefile(@Opened() { key, files }: Workspace, @Posted() fields: Fields): RedirectReply {
    const target = (fields.target ?? '').trim().replace(/\.mk$/, '');
    if (!isSafeName(target) || files.planner.templatesFor(target).length === 0) {
      throw new Refusal(
        'invalid',
        `No template makes ${JSON.stringify(target)}. The Templates page lists what can be made.`,
      );
    }
    return redirect(workPath(key, 'mk', target));
  }

  @Post('delete')
  async delete(@Opened() workspace: Workspace): Promise<RedirectReply> {
    await this.workspaces.delete(workspace);
    return redirect('/work', `Your files of ${workspace.key.problem} are deleted.`);
  }
}
