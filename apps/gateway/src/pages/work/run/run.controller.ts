import { Controller, Get, Post, Req } from '@nestjs/common';
import type { Request } from 'express';
import { Refusal } from '#libs/errors';
import { Results, Submissions } from '#libs/submissions';
import { FileEdits, Tasks, type Workspace } from '#libs/workspace';
import { type Fields, Posted } from '../../../http/form.js';
import { receiptOf } from '../../../http/receipt.js';
import { requestIdOf } from '../../../http/request-log.js';
import { ProblemTab } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { Panels } from '../../problem/panels.js';
import { problemPath } from '../../problem/problem-path.js';
import { Starter } from '../starter.js';
import { Opened, WORK_ROUTE, workPath } from '../work-path.js';
import { runPage } from './run.view.js';

const RUNS_SHOWN = 50;

@Controller(`${WORK_ROUTE}/runs`)
@ProblemTab()
export class RunController {
  constructor(
    private readonly tasks: Tasks,
    private readonly edits: FileEdits,
    private readonly starter: Starter,
    private readonly submissions: Submissions,
    private readonly results: Results,
    private readonly panels: Panels,
  ) {}

  @Get()
  async show(@Opened() workspace: Workspace): Promise<PageReply> {
    const { actor, key, may, files } = workspace;
    const attempts =
      key.project && (await this.results.history(actor, { ...key, project: key.project }, may));
    const submissions =
      attempts && files.version && (await this.panels.history(attempts, files.version.manifest));
    return runPage(workspace, await this.tasks.recent(workspace, 'run', RUNS_SHOWN), submissions);
  }

  @Post('start')
  start(
    @Opened() workspace: Workspace,
    @Posted() { name }: Fields,
    @Req() request: Request,
  ): Promise<RedirectReply> {
    return this.starter.start(workspace, 'run', name, request);
  }

  @Post('create')
  async create(@Opened() workspace: Workspace, @Posted() fields: Fields): Promise<RedirectReply> {
    const name = await this.edits.check(
      workspace,
      `${(fields.name ?? '').trim().replace(/\.run$/, '')}.run`,
      0,
    );
    if (workspace.files.files.get(name)?.origin === 'own')
      throw new Refusal('conflict', `You have ${name} already. Open it to edit it.`);
    const tests = Object.keys(fields).filter((field) => field.endsWith('.in'));
    if (tests.length === 0) throw new Refusal('invalid', 'Tick at least one test.');
    await this.edits.save(
      workspace,
      name,
      [Buffer.from(tests.map((test) => `${test}\n`).join(''))],
      'Create',
    );
    return redirect(workPath(workspace.key, 'runs'), `${name} is created.`);
  }

  @Post('destroy')
  async destroy(
    @Opened() workspace: Workspace,
    @Posted() { name = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.edits.delete(workspace, name);
    return redirect(workPath(workspace.key, 'runs'), `${name} is deleted.`);
  }

  @Post('submit')
  async submit(
    @Opened() { actor, key, files }: Workspace,
    @Posted() { source = '', run }: Fields,
    @Req() request: Request,
  ): Promise<RedirectReply> {
    if (!key.project) throw new Refusal('invalid', "Only a project's problem takes submissions.");
    const problem = { project: key.project, problem: key.problem };
    const { text } = (await files.programText(files.get(source))).source;
    const id = await this.submissions.submit(actor, {
      ...problem,
      fileName: source,
      content: Buffer.from(text),
      run,
      receivedAt: receiptOf(request),
      requestId: requestIdOf(request),
    });
    return redirect(`${problemPath(problem)}?attempt=${id}#result`);
  }
}
