import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { ContestSetup, type InContest, Plans } from '#libs/contests';
import type { Name } from '#libs/names';
import { problemKey } from '#libs/projects';
import { counted } from '#libs/text';
import { type Fields, Posted } from '../../../http/form.js';
import { Caller } from '../../../http/route-kinds.js';
import { pickedIn } from '../../../ui/problem-picker.js';
import { type Notice, type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { planPath, Project } from '../../plans/plan-path.js';
import { POINTS } from './problems.view.js';
import { settingsPage } from './settings.view.js';

@Controller('contests/:project/settings')
export class SettingsController {
  constructor(
    private readonly plans: Plans,
    private readonly setup: ContestSetup,
  ) {}

  @Get()
  async show(@Caller() actor: Actor, @Project() project: Name): Promise<PageReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    return settingsPage(entered, await this.setup.offers(entered));
  }

  @Post('save')
  save(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    return this.act(actor, project, async (entered) => {
      await this.setup.save(entered, fields);
      return 'The settings are saved.';
    });
  }

  @Post('add')
  add(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    return this.act(actor, project, async (entered) => {
      const keys = pickedIn(fields)
        .map((id) => id.split('/'))
        .map(([from = '', problem = '']) => problemKey(from, problem));
      await this.setup.add(entered, keys);
      return `Added ${counted(keys.length, 'problem')}.`;
    });
  }

  @Post('add-list')
  addList(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() { list = '' }: Fields,
  ): Promise<RedirectReply> {
    return this.act(actor, project, async (entered) => {
      const leftOut = await this.setup.addList(entered, list);
      if (leftOut.length === 0) return `Added the problems of ${list}.`;
      const cause = 'the project has a problem of that name, or you may not copy it';
      return { tone: 'warning', text: `Added ${list} without ${leftOut.join(', ')}: ${cause}.` };
    });
  }

  @Post('remove')
  remove(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() { problem = '' }: Fields,
  ): Promise<RedirectReply> {
    return this.act(actor, project, async (entered) => {
      await this.setup.remove(entered, problem);
      return `${problem} is out of the contest, and still in the project.`;
    });
  }

  @Post('move')
  async move(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() { problem = '', way }: Fields,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    await this.setup.move(entered, problem, way === 'up' ? -1 : 1);
    return redirect(`${planPath(entered.plan, 'settings')}#problems`);
  }

  @Post('points')
  points(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() fields: Fields,
  ): Promise<RedirectReply> {
    return this.act(actor, project, async (entered) => {
      await this.setup.setPoints(entered, (problem) => fields[POINTS + problem]);
      return 'The points are saved.';
    });
  }

  @Post('end')
  async end(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() { confirmation = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.plans.end(await this.plans.enter(actor, project, 'contest'), confirmation);
    return redirect(`/projects/${project}`, 'The contest is removed.');
  }

  private async act(
    actor: Actor,
    project: Name,
    work: (entered: InContest) => Promise<Notice | string>,
  ): Promise<RedirectReply> {
    const entered = await this.plans.enter(actor, project, 'contest');
    return redirect(planPath(entered.plan, 'settings'), await work(entered));
  }
}
