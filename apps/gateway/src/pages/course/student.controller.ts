import { Controller, Get, Param, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Adjustments, Courses, Gradebook } from '#libs/contests';
import type { Name } from '#libs/names';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { type ActionReply, type PageReply, redirect } from '../../ui/reply.js';
import { Project } from '../plans/plan-path.js';
import { studentPath } from './course-path.js';
import { fieldsAbout } from './fields-about.js';
import { studentPage } from './student.view.js';

const Student = (): ParameterDecorator => Param('participant');

@Controller('courses/:project/gradebook/students/:participant')
export class StudentController {
  constructor(
    private readonly courses: Courses,
    private readonly gradebook: Gradebook,
    private readonly adjustments: Adjustments,
  ) {}

  @Get()
  async show(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Student() id: string,
  ): Promise<PageReply> {
    const course = await this.courses.enter(actor, project);
    const report = await this.gradebook.student(course, id);
    return studentPage(course, report, await this.courses.titles(course));
  }

  @Post('override')
  async override(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Student() id: string,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    const { problem = '' } = fields;
    const excess = await this.adjustments.override(
      course,
      id,
      problem,
      fieldsAbout(fields, problem),
    );
    const text = `The grade for ${problem} is overridden.`;
    return redirect(
      studentPath(course, { id }),
      excess > 0 ? { tone: 'warning', text: `${text} It is ${excess} above full marks.` } : text,
    );
  }

  @Post('remove-override')
  async removeOverride(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Student() id: string,
    @Posted() { problem = '' }: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    await this.adjustments.removeOverride(course, id, problem);
    return redirect(studentPath(course, { id }), `The grade for ${problem} is the judge's again.`);
  }

  @Post('extend')
  async extend(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Student() id: string,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    const { assignment = '' } = fields;
    await this.adjustments.extend(course, id, assignment, fieldsAbout(fields, assignment));
    return redirect(studentPath(course, { id }), 'The extension is saved.');
  }

  @Post('remove-extension')
  async removeExtension(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Student() id: string,
    @Posted() { assignment = '' }: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    await this.adjustments.removeExtension(course, id, assignment);
    return redirect(studentPath(course, { id }), 'The extension is removed.');
  }
}
