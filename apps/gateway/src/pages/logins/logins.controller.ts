import { Controller, Get } from '@nestjs/common';
import { Credentials, type Visit } from '#libs/accounts';
import { NoTab, Visitor } from '../../http/route-kinds.js';
import type { PageReply } from '../../ui/reply.js';
import { loginsPage } from './logins.view.js';

const LOGINS_SHOWN = 100;

/** Always the person's own, whichever account they are working in. */
@Controller('user/logins')
@NoTab()
export class LoginsController {
  constructor(private readonly credentials: Credentials) {}

  @Get()
  async show(@Visitor() { person: { uid } }: Visit): Promise<PageReply> {
    return loginsPage(uid, await this.credentials.logins(uid, LOGINS_SHOWN));
  }
}
