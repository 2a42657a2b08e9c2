import { Controller, Get } from '@nestjs/common';
import { ApiBearerAuth, ApiOperation, ApiParam } from '@nestjs/swagger';
import { z } from 'zod';
import type { Actor } from '#libs/accounts';
import { Courses, Gradebook, type GradeReport, type ProblemGrade } from '#libs/contests';
import type { Name } from '#libs/names';
import { Api, Caller } from '../http/route-kinds.js';
import { Project } from '../pages/plans/plan-path.js';
import { Answers, NO_TOKEN, Refuses } from './describe.js';

const points = z.number().nullable().describe('Null where there is nothing to grade yet');

const problemSchema = z.object({
  problem: z.string(),
  points,
  outOf: z.number(),
  due: z.string().nullable().describe("With the student's extension"),
  closes: z.string().nullable(),
  submits: z.number().describe('Those that use up the limit'),
  pending: z.number().describe('Those of them that have yet to be judged'),
  submission: z.string().nullable().describe('The ID of the best or the last'),
  daysLate: z.number(),
  override: z.object({ points: z.number(), comment: z.string() }).nullable(),
});

const studentSchema = z.object({
  id: z.string(),
  name: z.string(),
  email: z.string().nullable(),
  account: z.string().nullable(),
  section: z.string(),
  columns: z.record(z.string(), z.string()).describe("The roster's identifying cells, by header"),
  total: z.number(),
  outOf: z.number(),
  assignments: z.array(
    z.object({
      ...{ assignment: z.string(), title: z.string(), points, outOf: z.number() },
      problems: z.array(problemSchema),
    }),
  ),
});

const gradesSchema = z.object({
  title: z.string(),
  zone: z.string(),
  students: z.array(studentSchema),
});

function problemOf(grade: ProblemGrade): z.infer<typeof problemSchema> {
  const { set, terms, submits, counted, override } = grade;
  return {
    ...{ problem: set.problem, points: grade.points, outOf: set.points },
    ...{ due: terms.due, closes: terms.closes, submits: grade.used },
    pending: submits.filter(({ status }) => status === 'pending').length,
    submission: counted?.entry.id ?? null,
    daysLate: counted?.daysLate ?? 0,
    override: override ? { points: override.points, comment: override.comment } : null,
  };
}

function studentOf(report: GradeReport): z.infer<typeof studentSchema> {
  const { id, name, email, account, section, columns } = report.student;
  return {
    ...{ id, name, email, account, section, columns: Object.fromEntries(columns) },
    ...{ total: report.total, outOf: report.outOf },
    assignments: report.assignments
      .filter(({ isSet }) => isSet)
      .map(({ sitting, problems, ...grade }) => ({
        ...{ assignment: sitting.name, title: sitting.title },
        ...{ points: grade.points, outOf: grade.outOf, problems: problems.map(problemOf) },
      })),
  };
}

@Controller('api/v1/courses/:project/grades')
@Api()
@ApiBearerAuth()
export class GradesController {
  constructor(
    private readonly courses: Courses,
    private readonly gradebook: Gradebook,
  ) {}

  @Get()
  @ApiOperation({ summary: "Read a course's grades: all of them for staff, and a student's own" })
  @ApiParam({ name: 'project', type: String })
  @Answers(200, 'The grades', gradesSchema)
  @Refuses({ ...NO_TOKEN, 404: 'The caller has no part in such a course' })
  async list(
    @Caller() actor: Actor,
    @Project() project: Name,
  ): Promise<z.infer<typeof gradesSchema>> {
    const course = await this.courses.enter(actor, project);
    const reports =
      course.role === 'solver'
        ? [await this.gradebook.own(course)]
        : (await this.gradebook.sheet(course)).reports;
    const { title, zone } = course.plan.settings;
    return { title, zone, students: reports.map(studentOf) };
  }
}
