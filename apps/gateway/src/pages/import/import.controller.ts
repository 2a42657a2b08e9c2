import { Controller, Get, Param, Post, Req } from '@nestjs/common';
import type { Request } from 'express';
import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { Importer, projectName } from '#libs/projects';
import { type Fields, Posted } from '../../http/form.js';
import { Caller } from '../../http/route-kinds.js';
import { data, type DataReply, type PageReply } from '../../ui/reply.js';
import { importPage } from './import.view.js';
import { renderReport } from './report.view.js';

@Controller('import/:project')
export class ImportController {
  constructor(private readonly importer: Importer) {}

  @Get()
  async show(@Caller() actor: Actor, @Param('project') text: string): Promise<PageReply> {
    const project = projectName(text);
    const may = await this.importer.admit(actor, project);
    return importPage(project, may, actor.readOnly);
  }

  /** The body is the archive itself, and the fields are in the query. */
  @Post('upload')
  async upload(
    @Caller() actor: Actor,
    @Param('project') text: string,
    @Posted() { name = '', open }: Fields,
    @Req() request: Request,
  ): Promise<DataReply<{ html: string }>> {
    const project = projectName(text);
    async function* body(): AsyncGenerator<Buffer> {
      if (request.get('Content-Type') !== 'application/octet-stream')
        throw new Refusal(
          'invalid',
          'Send the archive as the body, of type application/octet-stream.',
        );
      // Left open after a refusal, so that the refusal can still be sent.
      yield* request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
    }
    const upload = { name, bytes: Number(request.get('Content-Length')) || 0, content: body() };
    const events = await this.importer
      .fromUpload(actor, { project, isPublic: !!open }, upload)
      .finally(() => request.resume());
    return data({ html: renderReport(project, events) });
  }
}
