import { Controller, Get, Param } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Access, Activity, projectName } from '#libs/projects';
import type { ProblemKey } from '#libs/store';
import { Results } from '#libs/submissions';
import { QueryText } from '../../http/form.js';
import { Caller, NoTab } from '../../http/route-kinds.js';
import type { PageReply } from '../../ui/reply.js';
import { Key } from '../problem/problem-path.js';
import { accountLogPage } from './account.view.js';
import { type AccountSubmissions, problemLogPage, projectLogPage } from './project.view.js';

const SUBMISSIONS_SHOWN = 100;

type Text = string | undefined;

@Controller('view')
@NoTab()
export class ViewController {
  constructor(
    private readonly access: Access,
    private readonly activity: Activity,
    private readonly results: Results,
  ) {}

  @Get()
  async account(
    @Caller() actor: Actor,
    @QueryText('account') named: Text,
    @QueryText('log') kind: Text,
    @QueryText('filter') filter: Text,
    @QueryText('before') before: Text,
  ): Promise<PageReply> {
    const query = { filter, before };
    const { name: account } = await this.activity.account(actor, named?.trim() ? named : undefined);
    const tab = kind === 'account' || kind === 'site' ? kind : undefined;
    const log = await (tab
      ? this.activity.ofAdministration(actor, tab === 'site' ? null : account, query)
      : this.activity.ofAccount(actor, account, query));
    const projects = await this.activity.projects(actor);
    return accountLogPage({ actor, account, tab, log, query, projects });
  }

  @Get('projects/:project')
  async project(
    @Caller() actor: Actor,
    @Param('project') name: string,
    @QueryText('filter') filter: Text,
    @QueryText('before') before: Text,
  ): Promise<PageReply> {
    const query = { filter, before };
    const project = projectName(name);
    const { problems, log } = await this.activity.ofProject(actor, project, query);
    const may = await this.access.grantsIn(actor, [project]);
    return projectLogPage(project, may, problems, log, query);
  }

  @Get('projects/:project/:problem')
  async problem(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @QueryText('account') account: Text,
    @QueryText('filter') filter: Text,
    @QueryText('before') before: Text,
  ): Promise<PageReply> {
    const query = { filter, before };
    const { log, ...problem } = await this.activity.ofProblem(actor, key, query);
    const submissions = account ? await this.submissions(actor, key, account) : null;
    const may = await this.access.grants(actor, key);
    return problemLogPage(problem, may, submissions, log, query);
  }

  private async submissions(
    actor: Actor,
    key: ProblemKey,
    account: string,
  ): Promise<AccountSubmissions> {
    const { submissions, may } = await this.activity.submissions(actor, key, account);
    const views = [];
    for (const submission of submissions.slice(0, SUBMISSIONS_SHOWN))
      views.push(await this.results.view({ kind: 'submit', submission, may }));
    return { account, views, total: submissions.length };
  }
}
