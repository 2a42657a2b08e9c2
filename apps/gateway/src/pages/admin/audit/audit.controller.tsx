import { Controller, Get } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { Activity } from '#libs/projects';
import { QueryText } from '../../../http/form.js';
import { AdminOnly, Caller, NoTab } from '../../../http/route-kinds.js';
import type { PageReply } from '../../../ui/reply.js';
import { Log } from '../../view/log.view.js';
import { ADMIN_PATHS, adminPage } from '../frame.view.js';

const PATH = ADMIN_PATHS['Audit log'];

@Controller(PATH)
@AdminOnly()
@NoTab()
export class AuditController {
  constructor(private readonly activity: Activity) {}

  @Get()
  async show(
    @Caller() actor: Actor,
    @QueryText('filter') filter: string | undefined,
    @QueryText('before') before: string | undefined,
  ): Promise<PageReply> {
    const query = { filter, before };
    const log = await this.activity.ofAdministration(actor, null, query);
    const body = (
      <>
        <p class="text-secondary">
          What administrators and the operator did, and each change to an account, the newest first.
        </p>
        <Log log={log} query={query} path={PATH} isOfAccounts />
      </>
    );
    return adminPage('Audit log', body, { island: 'lists' });
  }
}
