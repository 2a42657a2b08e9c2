import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Access, projectName, scopeOf } from '#libs/projects';
import { Pushes, type PushRequest, Workspaces } from '#libs/workspace';
import { type Fields, Posted, QueryText, QueryTexts, wordsOf } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { scopePath } from '../projects/scope.js';
import { workPath } from '../work/work-path.js';
import { pushPage } from './push.view.js';
import { forEach, outcomeOf, Selection } from './selection.js';

function requestOf({ project, move, give, take, closed }: Fields): PushRequest {
  return {
    project: project ? projectName(project) : null,
    isClosed: !!closed,
    move: move ? { give: wordsOf(give), take: wordsOf(take) } : undefined,
  };
}

@Controller('push')
export class PushController {
  constructor(
    private readonly access: Access,
    private readonly workspaces: Workspaces,
    private readonly pushes: Pushes,
    private readonly selection: Selection,
  ) {}

  @Get()
  async preview(
    @Caller() actor: Actor,
    @QueryTexts('problem') named: string[],
    @QueryTexts('give') give: string[],
    @QueryTexts('take') take: string[],
    @QueryText('move') move?: string,
    @QueryText('project') chosen?: string,
    @QueryText('list') list?: string,
  ): Promise<PageReply> {
    const names = await this.selection.of(actor, named, list);
    const isOpenEnded = names.some((name) => !name.includes('@'));
    const visible = isOpenEnded ? await this.access.visibleProjects(actor) : [];
    const projects = visible
      .filter(({ project, may }) => may('push-new') || may('re-push') || project === chosen)
      .map(({ project }) => project);
    const fields = {
      project: chosen ?? (projects.length === 1 ? projects[0] : undefined),
      move,
      give: give.join(' '),
      take: take.join(' '),
    };
    const items = await forEach(names, async (name) =>
      this.pushes.plan(await this.workspaces.open(actor, name), requestOf(fields)),
    );
    return pushPage({ actor, items, fields, projects: isOpenEnded ? projects : null, named, list });
  }

  @Post('start')
  async push(@Caller() actor: Actor, @Posted() fields: Fields): Promise<RedirectReply> {
    const items = await forEach(wordsOf(fields.problems), async (name) =>
      this.pushes.push(await this.workspaces.open(actor, name), requestOf(fields)),
    );
    const [only, other] = items;
    if (!only || other || 'cause' in only) return redirect('/work', outcomeOf(items, 'pushed'));
    const { key, number, changed } = only;
    const news = `${key.problem} is ${changed ? 'now' : 'still'} at version ${number} in ${key.project}.`;
    // A new problem is next to be opened to its students.
    const isNew = !only.name.includes('@') && (await this.access.grants(actor, key))('owner');
    return isNew
      ? redirect(scopePath('/manage', scopeOf(key)), `${news} Here you say who may use it.`)
      : redirect(workPath(key, 'project'), news);
  }
}
