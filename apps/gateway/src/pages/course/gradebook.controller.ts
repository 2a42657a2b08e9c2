import { Controller, Get, Param, Query, Res, type StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import type { Actor } from '#libs/accounts';
import { Courses, Gradebook, gradesAsCsv, type GradeSheet, SourceArchive } from '#libs/contests';
import type { Name } from '#libs/names';
import { download } from '../../http/download.js';
import { textFields } from '../../http/form.js';
import { Caller, NoTab } from '../../http/route-kinds.js';
import { pageNumber } from '../../ui/pager.js';
import type { PageReply } from '../../ui/reply.js';
import { Project } from '../plans/plan-path.js';
import { gradebookPage } from './gradebook.view.js';

const fileName = (project: Name, { only }: GradeSheet, ending: string): string =>
  [project, only?.name, ending].filter(Boolean).join('-');

@Controller('courses/:project/gradebook')
export class GradebookController {
  constructor(
    private readonly courses: Courses,
    private readonly gradebook: Gradebook,
    private readonly archive: SourceArchive,
  ) {}

  @Get(['', 'assignments/:sitting'])
  async show(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Param('sitting') assignment: string | undefined,
    @Query() query: object,
  ): Promise<PageReply> {
    const course = await this.courses.enter(actor, project);
    const ownSection = course.role === 'assistant' ? course.participant?.section : undefined;
    const { section = ownSection ?? '', search = '', order = '', page } = textFields(query);
    const sheet = await this.gradebook.sheet(course, { assignment, section, search });
    return gradebookPage({
      ...{ course, sheet, filter: { section, search, order } },
      titles: await this.courses.titles(course),
      page: pageNumber(page),
    });
  }

  @Get('grades.csv')
  @NoTab()
  async grades(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Query() query: object,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    const { assignment, section, format, columns, missing } = textFields(query);
    const course = await this.courses.enter(actor, project);
    const sheet = await this.gradebook.sheet(course, { assignment, section });
    const csv = gradesAsCsv(sheet, {
      format,
      byProblem: columns === 'problems',
      zeroAsOfMs: missing === 'zero' ? Date.now() : undefined,
    });
    return download(response, fileName(project, sheet, 'grades.csv'), csv);
  }

  @Get('sources.zip')
  @NoTab()
  async sources(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Query() query: object,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    const { assignment, section, only } = textFields(query);
    const course = await this.courses.enter(actor, project);
    const sheet = await this.gradebook.sheet(course, { assignment, section });
    const zip = await this.archive.of(course, sheet, only === 'counted');
    return download(response, fileName(project, sheet, 'sources.zip'), zip);
  }
}
