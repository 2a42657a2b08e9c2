import { Controller, Get, Post } from '@nestjs/common';
import { Access, mayRead, projectName } from '#libs/projects';
import { Parents, type Workspace, Workspaces } from '#libs/workspace';
import { type Fields, Posted } from '../../../http/form.js';
import { ProblemTab } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { Opened, WORK_ROUTE, workPath } from '../work-path.js';
import { parentPage } from './parent.view.js';

@Controller(`${WORK_ROUTE}/project`)
@ProblemTab()
export class ParentController {
  constructor(
    private readonly access: Access,
    private readonly workspaces: Workspaces,
    private readonly parents: Parents,
  ) {}

  @Get()
  async show(@Opened() workspace: Workspace): Promise<PageReply> {
    const { actor, key } = workspace;
    const namesakes = await this.access.visibleProblems(actor, key.problem);
    const candidates = namesakes.filter(
      ({ problem, may }) => problem === key.problem && mayRead(may) && may('pull-new'),
    );
    return parentPage(
      workspace,
      candidates.map(({ project }) => project),
      await this.workspaces.changes(workspace),
    );
  }

  @Post('parent')
  async choose(
    @Opened() workspace: Workspace,
    @Posted() { project }: Fields,
  ): Promise<RedirectReply> {
    const key = await this.parents.choose(workspace, project ? projectName(project) : null);
    return redirect(
      workPath(key, 'project'),
      key.project ? `Its parent is ${key.project}.` : 'It is a problem of your own.',
    );
  }
}
