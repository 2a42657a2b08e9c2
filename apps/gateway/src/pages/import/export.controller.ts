import { Controller, Get, Param, Res, type StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import type { Actor } from '#libs/accounts';
import { Exporter, problemKey, projectName } from '#libs/projects';
import { download } from '../../http/download.js';
import { Caller } from '../../http/route-kinds.js';

@Controller('export/:project')
export class ExportController {
  constructor(private readonly exporter: Exporter) {}

  @Get()
  async project(
    @Caller() actor: Actor,
    @Param('project') project: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    const { fileName, content } = await this.exporter.project(actor, projectName(project));
    return download(response, fileName, content);
  }

  @Get(':problem')
  async problem(
    @Caller() actor: Actor,
    @Param('project') project: string,
    @Param('problem') problem: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    const { fileName, content } = await this.exporter.problem(actor, problemKey(project, problem));
    return download(response, fileName, content);
  }
}
