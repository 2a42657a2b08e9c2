import { Controller, Get, Post } from '@nestjs/common';
import { Teams, type Visit } from '#libs/accounts';
import { type Fields, Posted } from '../../http/form.js';
import { Visitor } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { teamsPage } from './teams.view.js';

@Controller('teams')
export class TeamsController {
  constructor(private readonly teams: Teams) {}

  @Get()
  async show(@Visitor() visit: Visit): Promise<PageReply> {
    const { uid } = visit.person;
    return teamsPage(
      visit,
      await this.teams.of(uid, 'member'),
      await this.teams.of(uid, 'manager'),
    );
  }

  @Post('create')
  async create(@Visitor() { person }: Visit, @Posted() fields: Fields): Promise<RedirectReply> {
    const form = { tid: fields.tid ?? '', full_name: fields.full_name, join: !!fields.join };
    return redirect(
      `/teams/${await this.teams.create(person.uid, form)}`,
      'The team is made. Now add its members.',
    );
  }
}
