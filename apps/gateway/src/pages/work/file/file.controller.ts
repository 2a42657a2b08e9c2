import { isUtf8 } from 'node:buffer';
import { Controller, Get, Post, Res, type StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import { Refusal } from '#libs/errors';
import { languageOfFile } from '#libs/judge';
import { kindOf, rightName, splitName } from '#libs/problems';
import { FileEdits, isOutOfDate, type Workspace } from '#libs/workspace';
import { download } from '../../../http/download.js';
import { type Fields, Posted, QueryText } from '../../../http/form.js';
import { NoTab, ProblemTab } from '../../../http/route-kinds.js';
import {
  data,
  type DataReply,
  type PageReply,
  redirect,
  type RedirectReply,
} from '../../../ui/reply.js';
import { FileName, Opened, WORK_ROUTE, workPath } from '../work-path.js';
import { contentsOf, markdownHtml, MAX_RENDERED_BYTES } from './contents.js';
import { filePage, viewPage } from './file.view.js';

const MAX_EDITED_BYTES = 2 ** 20;

/** Null for a file that is shown and not edited: one that is made, large, or not text. */
async function editableText(
  { actor, key, files }: Workspace,
  name: string,
): Promise<string | null> {
  const kind = kindOf(name);
  if (
    actor.readOnly ||
    !kind ||
    kind === 'binary' ||
    kind === 'options' ||
    rightName(name, key.problem) !== name
  )
    return null;
  const file = files.files.get(name);
  if (!file) return languageOfFile(name)?.starter ?? '';
  if ((files.makefiles.has(name) && kind !== 'test') || file.bytes > MAX_EDITED_BYTES) return null;
  const content = await files.read(name);
  return isUtf8(content) ? content.toString() : null;
}

@Controller(WORK_ROUTE)
@ProblemTab()
export class FileController {
  constructor(private readonly edits: FileEdits) {}

  @Get('file/:name')
  async show(
    @Opened() workspace: Workspace,
    @FileName() name: string,
    @QueryText('page') page?: string,
  ): Promise<PageReply> {
    const text = await editableText(workspace, name);
    if (text === null) {
      const contents = await contentsOf(workspace, name, Number(page));
      const isStale =
        workspace.files.makefiles.has(name) && (await isOutOfDate(workspace.files, name));
      return filePage(workspace, name, { contents, isStale });
    }
    const language = languageOfFile(name)?.id ?? splitName(name).extension;
    return filePage(workspace, name, { editor: { language, text, readOnly: false } });
  }

  @Get('view/:name')
  @NoTab()
  async view(
    @Opened() workspace: Workspace,
    @FileName() name: string,
    @QueryText('page') page?: string,
  ): Promise<PageReply> {
    return viewPage(workspace, name, await contentsOf(workspace, name, Number(page)));
  }

  @Get('download/:name')
  @NoTab()
  download(
    @Opened() { files }: Workspace,
    @FileName() name: string,
    @Res({ passthrough: true }) response: Response,
  ): StreamableFile {
    return download(response, name, files.stream(name));
  }

  @Post('file/:name/save')
  async save(
    @Opened() workspace: Workspace,
    @FileName() name: string,
    @Posted() { text = '' }: Fields,
  ): Promise<DataReply<{ isNew: boolean }>> {
    await this.edits.save(workspace, name, [Buffer.from(text)], 'Edit');
    return data({ isNew: workspace.files.files.get(name)?.origin !== 'own' });
  }

  @Post('file/:name/preview')
  preview(
    @Opened() workspace: Workspace,
    @Posted() { text = '' }: Fields,
  ): DataReply<{ html: string }> {
    if (text.length > MAX_RENDERED_BYTES)
      throw new Refusal('too-large', 'This is too long for a preview.');
    return data({ html: markdownHtml(workspace, text) });
  }

  @Post('file/:name/delete')
  async delete(@Opened() workspace: Workspace, @FileName() name: string): Promise<RedirectReply> {
    await this.edits.delete(workspace, name);
    return redirect(workPath(workspace.key), `${name} is deleted.`);
  }
}
