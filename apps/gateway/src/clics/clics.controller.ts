import { Controller, Get, Param, Req, Res, type StreamableFile } from '@nestjs/common';
import {
  ApiBasicAuth,
  ApiBearerAuth,
  ApiOperation,
  ApiProduces,
  ApiQuery,
  ApiTags,
} from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { type Actor, Tokens } from '#libs/accounts';
import { API_INFORMATION, ContestApi } from '#libs/contests';
import { Refusal } from '#libs/errors';
import { tokenHolder } from '../http/access.guard.js';
import { download } from '../http/download.js';
import { Api, Caller, TokenOptional } from '../http/route-kinds.js';
import { FeedStreams } from './feed-streams.js';

function queryOf({ query }: Request): Record<string, string | undefined> {
  for (const [name, value] of Object.entries(query))
    if (typeof value !== 'string') throw new Refusal('invalid', `Give ${name} only once.`);
  return query as Record<string, string>;
}

@Controller('api/clics')
@Api()
@TokenOptional()
@ApiTags('CLICS Contest API, 2026-01')
@ApiBearerAuth()
@ApiBasicAuth()
export class ClicsController {
  constructor(
    private readonly api: ContestApi,
    private readonly feeds: FeedStreams,
    private readonly tokens: Tokens,
  ) {}

  @Get()
  @ApiOperation({ summary: 'Read which version of the Contest API this is' })
  information(): object {
    return API_INFORMATION;
  }

  @Get('contests')
  @ApiOperation({ summary: 'List the contests that the caller may see' })
  contests(@Caller() actor: Actor | undefined): Promise<object> {
    return this.api.contests(actor);
  }

  @Get('contests/:project')
  @ApiOperation({ summary: 'Read a contest' })
  contest(@Caller() actor: Actor | undefined, @Param('project') contest: string): Promise<object> {
    return this.api.contest(actor, contest);
  }

  @Get('contests/:project/event-feed')
  @ApiOperation({ summary: 'Follow all that happens in a contest' })
  @ApiProduces('application/x-ndjson')
  @ApiQuery({ name: 'since_token', required: false, description: "The last event's token" })
  @ApiQuery({ name: 'stream', required: false, description: 'With false, the feed ends' })
  feed(
    @Param('project') contest: string,
    @Req() request: Request,
    @Res() response: Response,
  ): Promise<void> {
    const { since_token: sinceToken, since_id: sinceId, stream = '' } = queryOf(request);
    if (sinceId !== undefined)
      throw new Refusal('invalid', 'since_id is from an older Contest API. Use since_token.');
    return this.feeds.send(response, {
      look: async () => this.api.view(await tokenHolder(this.tokens, request, true), contest),
      sinceToken,
      follows: request.method === 'GET' && !/^(false|0)$/i.test(stream),
    });
  }

  @Get('contests/:project/:collection')
  @ApiOperation({ summary: "Read a contest's scoreboard, state, access, account or a collection" })
  endpoint(
    @Caller() actor: Actor | undefined,
    @Param('project') contest: string,
    @Param('collection') name: string,
    @Req() request: Request,
  ): Promise<object> {
    return this.api.endpoint(actor, contest, name, queryOf(request));
  }

  @Get('contests/:project/:collection/:id')
  @ApiOperation({ summary: 'Read one object of a collection' })
  object(
    @Caller() actor: Actor | undefined,
    @Param('project') contest: string,
    @Param('collection') name: string,
    @Param('id') id: string,
  ): Promise<object> {
    return this.api.object(actor, contest, name, id);
  }

  @Get('contests/:project/submissions/:id/files')
  @ApiOperation({ summary: "Download a submission's source" })
  @ApiProduces('application/zip')
  async files(
    @Caller() actor: Actor | undefined,
    @Param('project') contest: string,
    @Param('id') id: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    const { name, zip } = await this.api.files(actor, contest, id);
    return download(response, name, zip);
  }
}
