import { Controller, Get, Param, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import {
  type AddedProblems,
  Adjustments,
  assignmentNamed,
  Assignments,
  Courses,
  Gradebook,
  SettingProblems,
} from '#libs/contests';
import type { Name } from '#libs/names';
import { Lists } from '#libs/projects';
import { counted } from '#libs/text';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { pickedIn } from '../../ui/problem-picker.js';
import { type ActionReply, type Notice, type PageReply, redirect } from '../../ui/reply.js';
import { planPath, Project } from '../plans/plan-path.js';
import { addProblemsPage } from './add-problems.view.js';
import { assignmentFormPage } from './assignment-form.view.js';
import { assignmentPage } from './assignment.view.js';
import { assignmentPath } from './course-path.js';
import { fieldsAbout } from './fields-about.js';
import { ownWorkPage } from './own-work.view.js';

const Assignment = (): ParameterDecorator => Param('sitting');

function addedNotice({ count, leftOut }: AddedProblems): Notice {
  const text = [`Added ${counted(count, 'problem')}.`, ...leftOut].join(' ');
  return { tone: leftOut.length > 0 ? 'warning' : 'success', text };
}

@Controller('courses/:project/assignments/:sitting')
export class AssignmentController {
  constructor(
    private readonly courses: Courses,
    private readonly assignments: Assignments,
    private readonly adjustments: Adjustments,
    private readonly gradebook: Gradebook,
    private readonly setting: SettingProblems,
    private readonly lists: Lists,
  ) {}

  @Get()
  async show(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
  ): Promise<PageReply> {
    const course = await this.courses.enter(actor, project);
    const titles = await this.courses.titles(course);
    return course.role === 'solver'
      ? ownWorkPage(course, await this.gradebook.own(course, name), titles)
      : assignmentPage(course, assignmentNamed(course.plan, name), titles);
  }

  @Post('save-problems')
  async saveProblems(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    await this.assignments.editProblems(course, name, fields);
    const notice = fields.remove
      ? `${fields.remove} is out of the assignment. Its submissions are kept.`
      : 'The problems are saved.';
    return redirect(assignmentPath(course, name), notice);
  }

  @Post('extend')
  async extend(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    const student = this.adjustments.studentCalled(course, fields.student);
    await this.adjustments.extend(course, student.id, name, fieldsAbout(fields, name));
    return redirect(assignmentPath(course, name), `${student.name} has an extension.`);
  }

  @Post('remove-extension')
  async removeExtension(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
    @Posted() { participant = '' }: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    await this.adjustments.removeExtension(course, participant, name);
    return redirect(assignmentPath(course, name), 'The extension is removed.');
  }

  @Get('edit')
  async edit(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
  ): Promise<PageReply> {
    const course = await this.courses.enter(actor, project, ['owner']);
    return assignmentFormPage(course, assignmentNamed(course.plan, name));
  }

  @Post('edit/save')
  async save(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    await this.assignments.edit(course, name, fields);
    return redirect(assignmentPath(course, name), 'The assignment is saved.');
  }

  @Post('edit/remove')
  async remove(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    await this.assignments.remove(course, name);
    return redirect(planPath(course.plan), 'The assignment is removed.');
  }

  @Get('problems')
  async choose(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
  ): Promise<PageReply> {
    const course = await this.courses.enter(actor, project, ['owner']);
    return addProblemsPage({
      course,
      sitting: assignmentNamed(course.plan, name),
      choices: await this.setting.choices(course),
      lists: await this.lists.all(actor),
    });
  }

  @Post('problems/add')
  async add(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
    @Posted() fields: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    const wanted = pickedIn(fields).flatMap((id) => {
      const [, from, problem] = /^(.+)\/(.+)/.exec(id) ?? [];
      return from && problem ? { project: from, problem } : [];
    });
    const added = await this.assignments.add(course, name, wanted);
    return redirect(assignmentPath(course, name), addedNotice(added));
  }

  @Post('problems/add-list')
  async addList(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Assignment() name: string,
    @Posted() { list = '' }: Fields,
  ): Promise<ActionReply> {
    const course = await this.courses.enter(actor, project);
    const added = await this.assignments.addList(course, name, list);
    return redirect(assignmentPath(course, name), addedNotice(added));
  }
}
