import { Injectable, Param, type PipeTransform } from '@nestjs/common';
import { createParamDecorator } from '@nestjs/common';
import type { Actor } from '#libs/accounts';
import { type WorkspaceKey, workspaceName } from '#libs/store';
import { type Workspace, Workspaces } from '#libs/workspace';
import type { SiteRequest } from '../../http/route-kinds.js';

export const WORK_ROUTE = 'work/:workspace';

/** The parts are names that need no escaping. */
export function workPath(key: Omit<WorkspaceKey, 'account'>, ...parts: string[]): string {
  return ['/work', workspaceName(key), ...parts].join('/');
}

@Injectable()
class OpenWorkspace implements PipeTransform {
  constructor(private readonly workspaces: Workspaces) {}

  transform({ actor, name }: { actor: Actor; name: string }): Promise<Workspace> {
    return this.workspaces.open(actor, name);
  }
}

const Named = createParamDecorator((_: unknown, context) => {
  const { actor, params } = context.switchToHttp().getRequest<SiteRequest>();
  return { actor, name: String(params.workspace) };
});

/** The caller's own problem directory that a route's path names. */
export const Opened = (): ParameterDecorator => Named(OpenWorkspace);
export const FileName = (): ParameterDecorator => Param('name');
