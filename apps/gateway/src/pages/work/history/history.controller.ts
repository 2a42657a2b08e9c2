import { Controller, Get, Post } from '@nestjs/common';
import { workspaceName } from '#libs/store';
import { FileEdits, type Workspace } from '#libs/workspace';
import { type Fields, Posted, QueryText } from '../../../http/form.js';
import { ProblemTab } from '../../../http/route-kinds.js';
import { Site } from '../../../site.js';
import { pageNumber } from '../../../ui/pager.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { Opened, WORK_ROUTE, workPath } from '../work-path.js';
import { historyPage } from './history.view.js';

const COMMITS_A_PAGE = 30;

@Controller(`${WORK_ROUTE}/history`)
@ProblemTab()
export class HistoryController {
  constructor(
    private readonly site: Site,
    private readonly edits: FileEdits,
  ) {}

  @Get()
  async show(
    @Opened() workspace: Workspace,
    @QueryText('page') pageText?: string,
    @QueryText('from') from?: string,
    @QueryText('to') to?: string,
  ): Promise<PageReply> {
    const { actor, key, history } = workspace;
    const page = pageNumber(pageText);
    const commits = await history.log({
      skip: (page - 1) * COMMITS_A_PAGE,
      count: COMMITS_A_PAGE + 1,
    });
    const cloneUrl = Object.assign(
      new URL(`${this.site.url}/git/${key.account}/${workspaceName(key)}.git`),
      { username: actor.user },
    ).href;
    return historyPage(workspace, {
      commits: commits.slice(0, COMMITS_A_PAGE),
      page,
      hasOlder: commits.length > COMMITS_A_PAGE,
      comparison: to ? { from, to, files: await history.difference(from ?? null, to) } : null,
      cloneUrl,
    });
  }

  @Post('restore')
  async restore(
    @Opened() workspace: Workspace,
    @Posted() { commit = '', name = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.edits.restore(workspace, commit, name);
    return redirect(workPath(workspace.key, 'history'), `${name} is restored.`);
  }
}
