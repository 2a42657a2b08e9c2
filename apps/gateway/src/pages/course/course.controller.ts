import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Assignments, Courses, Gradebook, Plans } from '#libs/contests';
import type { Name } from '#libs/names';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type ActionReply, type PageReply, redirect } from '../../ui/reply.js';
import { planPath, Project } from '../plans/plan-path.js';
import { assignmentFormPage } from './assignment-form.view.js';
import { assignmentPath } from './course-path.js';
import { overviewPage } from './overview.view.js';
import { ownWorkPage } from './own-work.view.js';
import { settingsPage } from './settings.view.js';

@Controller('courses/:project')
export class CourseController {
  constructor(
    private readonly plans: Plans,
    private readonly courses: Courses,
    private readonly assignments: Assignments,
    private readonly gradebook: Gradebook,
  ) {}

  @Get()
  async show(@Caller() actor: Actor, @Project() project: Name): Promise<PageReply> {
    const course = await this.courses.enter(actor, project);
    const titles = await this.courses.titles(course);
    return course.role === 'solver'
      ? ownWorkPage(course, await this.gradebook.own(course), titles)
      : overviewPage(course, await this.gradebook.sheet(course), titles);
  }

  @Get('assignments')
  async newAssignment(@Caller() actor: Actor, @Project() project: Name): Promise<PageReply> {
    return assignmentFormPage(await this.courses.enter(actor, project, ['owner']));
  }

  @Post('assignments/create')
  async create(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    const name = await this.assignments.create(course, fields);
    return redirect(assignmentPath(course, name, 'problems'), 'The assignment is made.');
  }

  @Get('settings')
  async settings(@Caller() actor: Actor, @Project() project: Name): Promise<PageReply> {
    return settingsPage(await this.courses.enter(actor, project, ['owner']));
  }

  @Post('settings/save')
  async save(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    await this.courses.configure(course, fields);
    return redirect(planPath(course.plan, 'settings'), 'The settings are saved.');
  }

  @Post('settings/end')
  async end(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Posted() { confirmation = '' }: Fields,
  ): Promise<ActionReply> {
    await this.plans.end(await this.courses.enter(actor, project), confirmation);
    return redirect(`/projects/${project}`, `${project} is no longer a course.`);
  }
}
