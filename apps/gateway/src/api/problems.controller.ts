import { Controller, Get, Query } from '@nestjs/common';
import { ApiBearerAuth, ApiOperation, ApiQuery } from '@nestjs/swagger';
import { z } from 'zod';
import type { Actor } from '#libs/accounts';
import { Access } from '#libs/projects';
import type { ProblemKey } from '#libs/store';
import { Api, Caller } from '../http/route-kinds.js';
import { Answers, NO_TOKEN, Refuses } from './describe.js';

@Controller('api/v1/problems')
@Api()
@ApiBearerAuth()
export class ProblemsController {
  constructor(private readonly access: Access) {}

  @Get()
  @ApiOperation({ summary: 'List the problems that the caller may see' })
  @ApiQuery({
    name: 'name',
    required: false,
    description: 'Only problems so named, in any letter case',
  })
  @Answers(200, 'The problems', z.array(z.object({ project: z.string(), problem: z.string() })))
  @Refuses(NO_TOKEN)
  async list(
    @Caller() actor: Actor,
    @Query('name') name?: string | string[],
  ): Promise<ProblemKey[]> {
    const visible = await this.access.visibleProblems(actor, name?.toString());
    return visible.map(({ project, problem }) => ({ project, problem }));
  }
}
