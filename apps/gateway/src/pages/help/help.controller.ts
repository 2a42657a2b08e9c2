import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Controller, Get, Param, Res, type StreamableFile } from '@nestjs/common';
import type { Response } from 'express';
import { Refusal } from '#libs/errors';
import { PACKAGE_ROOT } from '#libs/sandbox';
import { download } from '../../http/download.js';
import { NoTab } from '../../http/route-kinds.js';
import type { PageReply } from '../../ui/reply.js';
import { readArticle } from './articles.js';
import { articlePage } from './help.view.js';

const DOWNLOADS = join(PACKAGE_ROOT, 'setup', 'downloads');

/** In no tab, so that looking something up orphans no form. */
@Controller()
@NoTab()
export class HelpController {
  @Get('help')
  async help(): Promise<PageReply> {
    return articlePage(await readArticle('help'));
  }

  @Get('guide')
  async guide(): Promise<PageReply> {
    return articlePage(await readArticle('guide'));
  }

  @Get('downloads')
  async downloads(): Promise<PageReply> {
    return articlePage(await readArticle('downloads'));
  }

  @Get('downloads/:name')
  async file(
    @Param('name') name: string,
    @Res({ passthrough: true }) response: Response,
  ): Promise<StreamableFile> {
    if (!(await readdir(DOWNLOADS)).includes(name))
      throw new Refusal('not-found', 'There is no such example file.');
    return download(response, name, await readFile(join(DOWNLOADS, name)));
  }
}
