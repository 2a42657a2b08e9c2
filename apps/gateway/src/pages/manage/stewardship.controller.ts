import { Controller, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import type { Name } from '#libs/names';
import { Access, Blocks, Projects, projectName, scopeOf } from '#libs/projects';
import type { ProblemKey, Scope } from '#libs/store';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { redirect, type RedirectReply } from '../../ui/reply.js';
import { Key } from '../problem/problem-path.js';
import { Scoped, scopePath } from '../projects/scope.js';

type Blockable = Exclude<Scope, []>;

const NO_RULES = 'Its rules were not taken along.';

/** The Manage page's actions besides rules. */
@Controller('manage/:project')
export class StewardshipController {
  constructor(
    private readonly access: Access,
    private readonly projects: Projects,
    private readonly blocks: Blocks,
  ) {}

  @Post(['block', ':problem/block'])
  async block(
    @Caller() actor: Actor,
    @Scoped() scope: Blockable,
    @Posted() { reason = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.blocks.block(actor, scope, reason);
    return redirect(
      scopePath('/manage', scope),
      "Blocked: only the project's owners can use it now.",
    );
  }

  @Post(['unblock', ':problem/unblock'])
  async unblock(@Caller() actor: Actor, @Scoped() scope: Blockable): Promise<RedirectReply> {
    await this.blocks.unblock(actor, scope);
    return redirect(scopePath('/manage', scope), 'The block is lifted.');
  }

  @Post('copy')
  async copyProject(
    @Caller() actor: Actor,
    @Scoped() [project]: [Name],
    @Posted() { to = '' }: Fields,
  ): Promise<RedirectReply> {
    const copy = await this.projects.copyProject(actor, project, to);
    return redirect(scopePath('/projects', [copy]), `This is a copy of ${project}. ${NO_RULES}`);
  }

  @Post(':problem/copy')
  async copy(
    @Caller() actor: Actor,
    @Key() key: ProblemKey,
    @Posted() { to = '', move }: Fields,
  ): Promise<RedirectReply> {
    await this.access.enter(actor, scopeOf(key));
    const project = projectName(to);
    await (move
      ? this.projects.move(actor, key, project)
      : this.projects.copy(actor, key, project));
    return redirect(
      scopePath('/projects', [project]),
      `${key.problem} is ${move ? 'moved' : 'copied'} here. ${NO_RULES}`,
    );
  }

  @Post(':problem/remove')
  async remove(@Caller() actor: Actor, @Key() key: ProblemKey): Promise<RedirectReply> {
    await this.projects.remove(actor, key);
    return redirect(
      '/projects',
      `${key.problem} is removed from ${key.project}. Its submissions are kept.`,
    );
  }
}
