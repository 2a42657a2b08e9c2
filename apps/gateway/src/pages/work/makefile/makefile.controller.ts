import { Controller, Get, Post, Req } from '@nestjs/common';
import type { Request } from 'express';
import { Refusal } from '#libs/errors';
import { isSafeName } from '#libs/problems';
import { Makefiles, type Workspace } from '#libs/workspace';
import { type Fields, Posted, QueryText } from '../../../http/form.js';
import { ProblemTab } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { postedOptions } from '../options/option-fields.js';
import { Starter } from '../starter.js';
import { FileName, Opened, WORK_ROUTE, workPath } from '../work-path.js';
import { makefilePage } from './makefile.view.js';

@Controller(`${WORK_ROUTE}/mk/:name`)
@ProblemTab()
export class MakefileController {
  constructor(
    private readonly makefiles: Makefiles,
    private readonly starter: Starter,
  ) {}

  @Get()
  show(
    @Opened() workspace: Workspace,
    @FileName() target: string,
    @QueryText('template') asked?: string,
  ): PageReply {
    const { planner, makefiles } = workspace.files;
    const templates = isSafeName(target) ? planner.likeliestFirst(target) : [];
    const template =
      templates.find(({ name }) => name === (asked ?? makefiles.get(target)?.template)) ??
      templates[0];
    if (!template) throw new Refusal('not-found', 'No template makes such a file.');
    return makefilePage(workspace, target, templates, template);
  }

  @Post('save')
  async save(
    @Opened() workspace: Workspace,
    @FileName() target: string,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    const { template = '', input = '', program = '', args = '' } = fields;
    await this.makefiles.save(workspace, target, {
      template,
      input,
      program,
      args,
      options: postedOptions(fields),
    });
    return redirect(workPath(workspace.key, 'mk', target), `${target}.mk is saved.`);
  }

  @Post('make')
  make(
    @Opened() workspace: Workspace,
    @FileName() target: string,
    @Req() request: Request,
  ): Promise<RedirectReply> {
    return this.starter.start(workspace, 'make', target, request);
  }

  @Post('destroy')
  async destroy(
    @Opened() workspace: Workspace,
    @FileName() target: string,
  ): Promise<RedirectReply> {
    await this.makefiles.destroy(workspace, target);
    return redirect(workPath(workspace.key), `${target}.mk is destroyed.`);
  }
}
