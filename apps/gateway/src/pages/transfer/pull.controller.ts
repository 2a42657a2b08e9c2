import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { problemKey } from '#libs/projects';
import type { ProblemKey } from '#libs/store';
import { Pulls } from '#libs/workspace';
import { type Fields, Posted, QueryText, QueryTexts, wordsOf } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { pullPage } from './pull.view.js';
import { forEach, outcomeOf, Selection } from './selection.js';

function keyOf(name: string): ProblemKey {
  const [, problem, project] = /^([^@]*)@(.*)$/.exec(name) ?? [];
  if (problem === undefined || project === undefined)
    throw new Refusal('invalid', 'It is your own, and has no project to be pulled from.');
  return problemKey(project, problem);
}

@Controller('pull')
export class PullController {
  constructor(
    private readonly pulls: Pulls,
    private readonly selection: Selection,
  ) {}

  @Get()
  async preview(
    @Caller() actor: Actor,
    @QueryTexts('problem') named: string[],
    @QueryText('list') list?: string,
  ): Promise<PageReply> {
    const names = await this.selection.of(actor, named, list);
    return pullPage(actor, await forEach(names, (name) => this.pulls.plan(actor, keyOf(name))));
  }

  @Post('start')
  async pull(@Caller() actor: Actor, @Posted() { problems }: Fields): Promise<RedirectReply> {
    const items = await forEach(wordsOf(problems), (name) =>
      this.pulls.pull(actor, keyOf(name)).then(() => ({})),
    );
    return redirect('/work', outcomeOf(items, 'pulled'));
  }
}
