import { Controller, Get, Param, Post } from '@nestjs/common';
import { Teams, type Visit } from '#libs/accounts';
import { type Fields, Posted } from '../../http/form.js';
import { Visitor } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { teamPage } from './team.view.js';

@Controller('teams/:team')
export class TeamController {
  constructor(private readonly teams: Teams) {}

  @Get()
  async show(@Visitor() visit: Visit, @Param('team') name: string): Promise<PageReply> {
    const { uid } = visit.person;
    const team = await this.teams.open(uid, name);
    return teamPage(visit, team, await this.teams.members(team, uid), this.teams.maxMembers);
  }

  @Post('profile')
  async saveProfile(
    @Visitor() { person }: Visit,
    @Param('team') name: string,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    await this.teams.update(person.uid, name, fields);
    return redirect(`/teams/${name}`, "The team's profile is saved.");
  }

  @Post('add-member')
  async addMember(
    @Visitor() { person }: Visit,
    @Param('team') name: string,
    @Posted() { member = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.teams.addMember(person.uid, name, member);
    return redirect(`/teams/${name}`, 'The member is added.');
  }

  @Post('remove-member')
  async removeMember(
    @Visitor() { person }: Visit,
    @Param('team') name: string,
    @Posted() { member = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.teams.removeMember(person.uid, name, member);
    return redirect(`/teams/${name}`, 'The member is removed.');
  }

  @Post('leave')
  async leave(@Visitor() { person }: Visit, @Param('team') name: string): Promise<RedirectReply> {
    await this.teams.resign(person.uid, name);
    return redirect('/teams', `You have left ${name}.`);
  }

  @Post('manager')
  async handOver(
    @Visitor() { person }: Visit,
    @Param('team') name: string,
    @Posted() { manager = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.teams.handOver(person.uid, name, manager);
    return redirect('/teams', `${name} has its new manager.`);
  }
}
