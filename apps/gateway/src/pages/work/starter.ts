import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import type { Task } from '#libs/store';
import { Tasks, type Workspace } from '#libs/workspace';
import { requestIdOf } from '../../http/request-log.js';
import { redirect, type RedirectReply } from '../../ui/reply.js';
import { workPath } from './work-path.js';

/** Several pages start a make or a run, and all go on to its own page. */
@Injectable()
export class Starter {
  constructor(private readonly tasks: Tasks) {}

  async start(
    workspace: Workspace,
    type: Task['type'],
    file: string | undefined,
    request: Request,
  ): Promise<RedirectReply> {
    const id = await this.tasks.start(workspace, type, file?.trim() ?? '', requestIdOf(request));
    return redirect(workPath(workspace.key, 'job', id));
  }
}
