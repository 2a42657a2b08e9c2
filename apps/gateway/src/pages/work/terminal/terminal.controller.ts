import { Controller, Get, Post } from '@nestjs/common';
import { Terminals, type Workspace } from '#libs/workspace';
import { type Fields, Posted } from '../../../http/form.js';
import { ProblemTab } from '../../../http/route-kinds.js';
import { Site } from '../../../site.js';
import { data, type DataReply, type PageReply } from '../../../ui/reply.js';
import { Opened, WORK_ROUTE } from '../work-path.js';
import { terminalPage } from './terminal.view.js';

@Controller(`${WORK_ROUTE}/terminal`)
@ProblemTab()
export class TerminalController {
  constructor(
    private readonly site: Site,
    private readonly terminals: Terminals,
  ) {}

  @Get()
  show(@Opened() workspace: Workspace): PageReply {
    return terminalPage(workspace, this.site.settings);
  }

  @Post('start')
  async start(
    @Opened() workspace: Workspace,
    @Posted() { program = '', args = '' }: Fields,
  ): Promise<DataReply<{ key: string }>> {
    return data({ key: await this.terminals.reserve(workspace, program, args) });
  }
}
