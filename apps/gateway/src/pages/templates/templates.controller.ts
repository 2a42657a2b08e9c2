import { Controller, Get } from '@nestjs/common';
import { templates } from '#libs/problems';
import { NoTab } from '../../http/route-kinds.js';
import type { PageReply } from '../../ui/reply.js';
import { templatesPage } from './templates.view.js';

@Controller('templates')
@NoTab()
export class TemplatesController {
  @Get()
  show(): PageReply {
    return templatesPage(templates());
  }
}
