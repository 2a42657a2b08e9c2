import { Controller, Get, Param, Post, Res } from '@nestjs/common';
import type { Response } from 'express';
import type { Actor } from '#libs/accounts';
import type { History } from '#libs/history';
import { Workspaces } from '#libs/workspace';
import { Api, Caller } from '../http/route-kinds.js';

type Repository = Record<'account' | 'workspace', string>;

/** Git's smart HTTP, for cloning and fetching only. */
@Controller('git/:account/:workspace')
@Api()
export class GitController {
  constructor(private readonly workspaces: Workspaces) {}

  @Get('info/refs')
  async advertise(
    @Caller() actor: Actor,
    @Param() repository: Repository,
    @Res() response: Response,
  ): Promise<void> {
    await (await this.open(actor, repository)).advertise(response.req, response);
  }

  @Post('git-upload-pack')
  async uploadPack(
    @Caller() actor: Actor,
    @Param() repository: Repository,
    @Res() response: Response,
  ): Promise<void> {
    await (await this.open(actor, repository)).uploadPack(response.req, response.status(200));
  }

  private open(actor: Actor, { account, workspace }: Repository): Promise<History> {
    return this.workspaces.historyOf(actor, account, workspace.replace(/\.git$/, ''));
  }
}
