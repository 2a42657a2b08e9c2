import { Controller, Get, Header, HttpCode, Param, Post, Req, Res } from '@nestjs/common';
import { ApiBearerAuth, ApiBody, ApiOperation, ApiParam, ApiQuery } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Actor } from '#libs/accounts';
import { Overlap, Plans, Rejudges, type RejudgeStatus, rejudgeStatusSchema } from '#libs/contests';
import type { Name } from '#libs/names';
import { type Decision, previewSchema } from '#libs/store';
import { QueryText, readFields } from '../http/form.js';
import { requestIdOf } from '../http/request-log.js';
import { Api, Caller } from '../http/route-kinds.js';
import { Project } from '../pages/plans/plan-path.js';
import { beforeOf, targetOf } from '../pages/rejudge/asked.js';
import { Answers, NO_TOKEN, Refuses } from './describe.js';

const listSchema = z.object({
  rejudges: z.array(rejudgeStatusSchema),
  older: z.number().nullable().describe('The "before" that lists the next ones'),
});
const readSchema = rejudgeStatusSchema.extend({
  preview: previewSchema.nullable().describe('Null while it is judging'),
});

const NO_OWNER = { ...NO_TOKEN, 404: 'The caller owns no such course or contest' };
const NO_REJUDGE = { ...NO_TOKEN, 404: 'There is no such rejudge that the caller may see' };
const text = (description: string): { type: string; description: string } => ({
  type: 'string',
  description,
});

@Controller('api/v1/projects/:project/rejudges')
@Api()
@ApiBearerAuth()
@ApiParam({ name: 'project', type: String })
export class RejudgesController {
  constructor(
    private readonly plans: Plans,
    private readonly rejudges: Rejudges,
  ) {}

  @Post()
  @HttpCode(202)
  @ApiOperation({ summary: 'Start a rejudge, which changes nothing until it is applied' })
  @ApiBody({
    schema: {
      type: 'object',
      minProperties: 1,
      maxProperties: 1,
      properties: {
        submission: text("A submission's ID"),
        problem: text("A problem's name"),
        sitting: text('An assignment\'s name, or "contest" for all of a contest'),
      },
    },
  })
  @Answers(202, 'It has begun', rejudgeStatusSchema)
  @Refuses({
    ...NO_OWNER,
    400: 'There is no such thing, or nothing has been submitted to it',
    409: 'An open rejudge has some of the same submissions; see Location',
  })
  async start(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<RejudgeStatus> {
    const entered = await this.plans.enter(actor, project);
    const fields = await readFields(request, response, true);
    const locate = (number: number): unknown =>
      response.location(`/api/v1/projects/${project}/rejudges/${number}`);
    const number = await this.rejudges
      .start(entered, targetOf(fields), requestIdOf(request))
      .catch((error: unknown) => {
        if (error instanceof Overlap) locate(error.number);
        throw error;
      });
    locate(number);
    return this.rejudges.status(entered, String(number));
  }

  @Get()
  @Header('Cache-Control', 'no-store')
  @ApiOperation({ summary: 'List the rejudges of a course or a contest' })
  @ApiQuery({ name: 'before', required: false, type: Number })
  @Answers(200, 'The newest first', listSchema)
  @Refuses(NO_OWNER)
  async list(
    @Caller() actor: Actor,
    @Project() project: Name,
    @QueryText('before') before?: string,
  ): Promise<z.infer<typeof listSchema>> {
    return this.rejudges.list(await this.plans.enter(actor, project), beforeOf(before));
  }

  @Get(':number')
  @Header('Cache-Control', 'no-store')
  @ApiOperation({ summary: "Read a rejudge's state and, once all is judged, what it changes" })
  @Answers(200, 'The rejudge', readSchema)
  @Refuses(NO_REJUDGE)
  async read(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Param('number') number: string,
  ): Promise<z.infer<typeof readSchema>> {
    return this.rejudges.read(await this.plans.enter(actor, project), number);
  }

  @Post(':number/apply')
  @HttpCode(200)
  @ApiOperation({ summary: "Make a rejudge's results count" })
  @Answers(200, 'It is applied, or is being applied', rejudgeStatusSchema)
  @Refuses({ ...NO_REJUDGE, 409: 'It is still judging, or has been discarded' })
  apply(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Param('number') number: string,
  ): Promise<RejudgeStatus> {
    return this.decide(actor, project, number, 'apply');
  }

  @Post(':number/discard')
  @HttpCode(200)
  @ApiOperation({ summary: 'End a rejudge, and leave every result as it is' })
  @Answers(200, 'It is discarded', rejudgeStatusSchema)
  @Refuses({ ...NO_REJUDGE, 409: 'It has been applied' })
  discard(
    @Caller() actor: Actor,
    @Project() project: Name,
    @Param('number') number: string,
  ): Promise<RejudgeStatus> {
    return this.decide(actor, project, number, 'discard');
  }

  private async decide(
    actor: Actor,
    project: Name,
    number: string,
    type: Decision['type'],
  ): Promise<RejudgeStatus> {
    const entered = await this.plans.enter(actor, project);
    await this.rejudges.decide(entered, number, type);
    return this.rejudges.status(entered, number);
  }
}
