import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import type { Name } from '#libs/names';
import { Access, Blocks, Lists, Projects, scopeOf } from '#libs/projects';
import { Workspaces } from '#libs/workspace';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { projectPage } from './project.view.js';
import { projectsPage } from './projects.view.js';
import { Scoped, scopePath } from './scope.js';

@Controller('projects')
export class ProjectsController {
  constructor(
    private readonly access: Access,
    private readonly projects: Projects,
    private readonly blocks: Blocks,
    private readonly workspaces: Workspaces,
    private readonly lists: Lists,
  ) {}

  @Get()
  async list(@Caller() actor: Actor): Promise<PageReply> {
    return projectsPage(
      actor,
      await this.access.grantsIn(actor, []),
      await this.access.visibleProjects(actor),
    );
  }

  @Post('create')
  async create(@Caller() actor: Actor, @Posted() { project = '' }: Fields): Promise<RedirectReply> {
    const name = await this.projects.create(actor, project);
    return redirect(
      scopePath('/projects', [name]),
      'The project is made, and closed to everyone else. Add problems, then open it under Manage.',
    );
  }

  @Get(':project')
  async show(@Caller() actor: Actor, @Scoped() scope: [Name]): Promise<PageReply> {
    const [project] = scope;
    const may = await this.access.enter(actor, scope);
    const problems = [];
    for (const problem of await this.access.problemsOf(actor, project)) {
      const isBlocked = problem.may('block') && !!(await this.blocks.of(actor, scopeOf(problem)));
      problems.push({ ...problem, isBlocked });
    }
    return projectPage({
      actor,
      project,
      may,
      problems,
      block: may('block') ? await this.blocks.of(actor, scope) : null,
      lists: await this.lists.publishedIn(actor, project),
      directories: await this.workspaces.withWork(actor),
    });
  }

  @Post(':project/destroy')
  async destroy(
    @Caller() actor: Actor,
    @Scoped() [project]: [Name],
    @Posted() { confirmation = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.projects.destroy(actor, project, confirmation);
    return redirect('/projects', `${project} is destroyed. Its submissions are kept.`);
  }
}
