import { Controller, Get, Post, Query } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import {
  Access,
  Blocks,
  PermissionEditor,
  PRIVILEGES,
  SHARED_PERMISSIONS,
  type Target,
} from '#libs/projects';
import type { Scope } from '#libs/store';
import { type Fields, Posted, textFields } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { orCause } from '../../http/or-cause.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { Scoped, scopePath } from '../projects/scope.js';
import { managePage } from './manage.view.js';

const RULE_EDITS = ['remove-rule', 'raise-rule', 'lower-rule'] as const;

const targetOf = (scope: Scope, { file = SHARED_PERMISSIONS, stamp }: Fields): Target => ({
  scope,
  file,
  stamp,
});

@Controller(['manage', 'manage/:project', 'manage/:project/:problem'])
export class ManageController {
  constructor(
    private readonly access: Access,
    private readonly editor: PermissionEditor,
    private readonly blocks: Blocks,
  ) {}

  @Get()
  async show(
    @Caller() actor: Actor,
    @Scoped() scope: Scope,
    @Query() parameters: object,
  ): Promise<PageReply> {
    const query = textFields(parameters);
    const { account, at = '', zone = '' } = query;
    const may = await this.access.enter(actor, scope);
    const destinations =
      scope.length === 2 && may('copy-from') ? await this.access.visibleProjects(actor) : [];
    return managePage({
      actor,
      scope,
      may,
      query,
      isOpenedWider: scope.length === 2 && (await this.access.opensItsProblems(scope[0])),
      rules: may('owner') ? await this.editor.read(actor, scope) : null,
      answer:
        account && may('owner')
          ? await orCause(() => this.editor.explain(actor, scope, { account, at, zone }))
          : null,
      block:
        scope.length > 0 && may('block')
          ? await this.blocks.of(actor, scope as Exclude<Scope, []>)
          : null,
      destinations: destinations
        .filter(({ project, may }) => project !== scope[0] && may('copy-to'))
        .map(({ project }) => project),
    });
  }

  @Post('rule')
  async saveRule(
    @Caller() actor: Actor,
    @Scoped() scope: Scope,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    const { effect = '', who = '', name = '', from = '', until = '', zone = '', index } = fields;
    const privileges = PRIVILEGES.filter((privilege) => fields[privilege]);
    const form = {
      effect,
      who: who === 'file' ? 'account' : who,
      name,
      privileges,
      from,
      until,
      zone,
    };
    const place = index === undefined ? { inOwnFile: who === 'file' } : { index: Number(index) };
    await this.editor.saveRule(actor, targetOf(scope, fields), form, place);
    return redirect(scopePath('/manage', scope), 'The rule is saved, and applies at once.');
  }

  @Post('group')
  async saveGroup(
    @Caller() actor: Actor,
    @Scoped() scope: Scope,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    await this.editor.saveGroup(
      actor,
      targetOf(scope, fields),
      fields.group ?? '',
      fields.members ?? '',
    );
    return redirect(scopePath('/manage', scope), 'The group is saved.');
  }

  @Post('edit')
  async edit(
    @Caller() actor: Actor,
    @Scoped() scope: Scope,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    await this.access.enter(actor, scope);
    const { group, index, stamp = '' } = fields;
    const kind = RULE_EDITS.find((known) => known === fields.kind);
    const edit = kind
      ? { kind, index: Number(index) }
      : group !== undefined && ({ kind: 'remove-group', group } as const);
    if (!edit) throw new Refusal('invalid', 'Choose what to do with the rule.');
    await this.editor.edit(actor, { ...targetOf(scope, fields), stamp }, edit);
    // The editor may just have given the scope up to another owner.
    const isOwner = (await this.access.grantsIn(actor, scope))('owner');
    return redirect(isOwner ? scopePath('/manage', scope) : '/projects', 'The change is saved.');
  }
}
