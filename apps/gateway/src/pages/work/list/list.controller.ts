import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Workspaces } from '#libs/workspace';
import { type Fields, Posted } from '../../../http/form.js';
import { Caller } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { workPath } from '../work-path.js';
import { listPage } from './list.view.js';

@Controller('work')
export class WorkListController {
  constructor(private readonly workspaces: Workspaces) {}

  @Get()
  async show(@Caller() actor: Actor): Promise<PageReply> {
    const { workspaces } = this;
    return listPage(
      actor,
      await workspaces.dated(actor),
      await workspaces.bytesUsed(actor),
      workspaces.quotaMb,
    );
  }

  @Post('create')
  async create(@Caller() actor: Actor, @Posted() { problem = '' }: Fields): Promise<RedirectReply> {
    return redirect(workPath(await this.workspaces.create(actor, problem)));
  }
}
