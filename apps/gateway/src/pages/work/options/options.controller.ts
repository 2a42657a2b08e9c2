import { Controller, Get, Post } from '@nestjs/common';
import { FileEdits, type Workspace } from '#libs/workspace';
import { type Fields, Posted } from '../../../http/form.js';
import { ProblemTab } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { Opened, WORK_ROUTE, workPath } from '../work-path.js';
import { postedOptions } from './option-fields.js';
import { optionsPage } from './options.view.js';

@Controller(`${WORK_ROUTE}/options`)
@ProblemTab()
export class OptionsController {
  constructor(private readonly edits: FileEdits) {}

  @Get()
  show(@Opened() workspace: Workspace): PageReply {
    return optionsPage(workspace);
  }

  @Post('save')
  async save(@Opened() workspace: Workspace, @Posted() fields: Fields): Promise<RedirectReply> {
    await this.edits.saveOptions(workspace, postedOptions(fields));
    return redirect(workPath(workspace.key, 'options'), 'The options are saved.');
  }
}
