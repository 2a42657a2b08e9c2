import { Controller, Get, Header, HttpCode, Param, Post, Req, Res } from '@nestjs/common';
import { ApiBearerAuth, ApiBody, ApiConsumes, ApiHeader, ApiOperation } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Actor } from '#libs/accounts';
import { problemKey } from '#libs/projects';
import { Results, Submissions, type SubmissionView, submissionViewSchema } from '#libs/submissions';
import { requestIdOf } from '../http/request-log.js';
import { readSourceUpload } from '../http/source-upload.js';
import { Api, Caller } from '../http/route-kinds.js';
import { Answers, NO_TOKEN, Refuses } from './describe.js';

@Controller('api/v1')
@Api()
@ApiBearerAuth()
export class SubmissionsController {
  constructor(
    private readonly submissions: Submissions,
    private readonly results: Results,
  ) {}

  @Post('projects/:project/problems/:problem/submissions')
  @HttpCode(202)
  @ApiOperation({ summary: 'Submit a solution' })
  @ApiConsumes('multipart/form-data')
  @ApiBody({
    schema: {
      type: 'object',
      required: ['file'],
      properties: {
        file: { type: 'string', format: 'binary', description: 'Its extension gives the language' },
        run: { type: 'string', description: 'The .run file whose tests to use' },
      },
    },
  })
  @ApiHeader({
    name: 'Idempotency-Key',
    description: "An account's repeated key returns the same ID",
  })
  @Answers(202, 'The submission is stored and will be judged', z.object({ id: z.string() }))
  @Refuses({
    ...NO_TOKEN,
    400: 'The file is empty, binary or of an unknown language, or there is no such run',
    403: 'The caller may see the problem but not submit to it',
    404: 'There is no such problem that the caller may see',
    413: 'The file is over 1 MiB',
    429: 'Too many submits; see Retry-After',
    503: 'The submission could not be stored, or the judge is busy; see Retry-After',
  })
  async submit(
    @Caller() actor: Actor,
    @Param('project') project: string,
    @Param('problem') problem: string,
    @Req() request: Request,
    @Res({ passthrough: true }) response: Response,
  ): Promise<{ id: string }> {
    const id = await this.submissions.submit(actor, {
      ...(await readSourceUpload(request, response)),
      ...problemKey(project, problem),
      idempotencyKey: request.get('Idempotency-Key'),
      requestId: requestIdOf(request),
    });
    response.location(`/api/v1/submissions/${id}`);
    return { id };
  }

  @Get('submissions/:id')
  @Header('Cache-Control', 'no-store')
  @ApiOperation({ summary: "Read a submission's state and, once it is done, its result" })
  @Answers(200, 'The submission', submissionViewSchema)
  @Refuses({ ...NO_TOKEN, 404: 'There is no such submission that the caller may see' })
  async view(@Caller() actor: Actor, @Param('id') id: string): Promise<SubmissionView> {
    return this.results.view(await this.results.submission(actor, id));
  }
}
