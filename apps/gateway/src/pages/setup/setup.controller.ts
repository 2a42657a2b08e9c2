import { Controller, Get, Post } from '@nestjs/common';
import { FirstAdministrator, type Visit } from '#libs/accounts';
import { type Fields, Posted, QueryText } from '../../http/form.js';
import { Visitor } from '../../http/route-kinds.js';
import { type PageReply, redirect, type RedirectReply } from '../../ui/reply.js';
import { setupPage } from './setup.view.js';

@Controller('setup')
export class SetupController {
  constructor(private readonly firstAdministrator: FirstAdministrator) {}

  @Get()
  async show(@Visitor() { person }: Visit, @QueryText('key') key = ''): Promise<PageReply> {
    await this.firstAdministrator.check(key, person);
    return setupPage(person.uid, key);
  }

  @Post('claim')
  async claim(
    @Visitor() { person }: Visit,
    @Posted() { key = '' }: Fields,
  ): Promise<RedirectReply> {
    await this.firstAdministrator.claim(key, person);
    return redirect('/', 'You are the administrator of this site.');
  }
}
