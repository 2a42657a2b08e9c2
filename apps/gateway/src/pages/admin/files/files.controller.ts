import { Controller, Get, Post } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { SiteFiles } from '#libs/operations';
import { type Fields, Posted } from '../../../http/form.js';
import { AdminOnly, Caller } from '../../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../../ui/reply.js';
import { sanitizeMessage } from '../../login/motd.js';
import { ADMIN_PATHS } from '../frame.view.js';
import { blockingPage, messagePage, PREVIEWED } from './files.view.js';

@Controller('admin')
@AdminOnly()
export class FilesController {
  constructor(private readonly files: SiteFiles) {}

  @Get('blocking')
  async blocking(@Caller() actor: Actor): Promise<PageReply> {
    return blockingPage(await this.files.read(actor, '+blocking+'));
  }

  @Post('blocking/save')
  async saveBlocking(@Caller() actor: Actor, @Posted() edit: Fields): Promise<RedirectReply> {
    await this.files.saveBlocking(actor, edit);
    return redirect(ADMIN_PATHS.Blocking, 'The rules are saved, and apply from the next sign-in.');
  }

  @Get('message')
  async message(@Caller() actor: Actor): Promise<PageReply> {
    const file = await this.files.read(actor, 'motd.html');
    return messagePage(file, sanitizeMessage(file.text));
  }

  @Post('message/preview')
  preview(@Caller() actor: Actor, @Posted() edit: Fields): RedirectReply {
    const text = this.files.draftMessage(actor, edit);
    const fields = { text, version: edit.version, html: sanitizeMessage(text) };
    return redirect(ADMIN_PATHS.Message, {
      tone: 'warning',
      text: 'This is a preview. Nothing is saved yet.',
      form: { action: PREVIEWED, fields },
    });
  }

  @Post('message/save')
  async saveMessage(@Caller() actor: Actor, @Posted() edit: Fields): Promise<RedirectReply> {
    await this.files.saveMessage(actor, edit);
    return redirect(ADMIN_PATHS.Message, 'The message of the day is saved.');
  }
}
