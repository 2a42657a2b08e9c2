import type { Actor } from '#libs/accounts';
import { messageOf } from '#libs/errors';
import type { Scope, Store } from '#libs/store';
import { parseJson } from '#libs/text';
import { type PermissionFile, permissionsSchema, SHARED_PERMISSIONS } from './permissions.js';

const LEVELS = ['root', 'project', 'problem'] as const;

export const levelOf = (scope: Scope): PermissionFile['level'] => LEVELS[scope.length];

/** A scope and those around it, the narrowest first. */
export function outwards(scope: Scope): Scope[] {
  return scope.length === 0 ? [[]] : [scope, ...outwards(scope.slice(0, -1) as Scope)];
}

export async function readPermissionFile(
  store: Store,
  scope: Scope,
  name: string,
): Promise<PermissionFile | null> {
  const content = await store.projects.readPermissions(scope, name);
  if (!content) return null;
  try {
    const permissions = parseJson(content, [...scope, name].join('/'), permissionsSchema);
    return { ...permissions, level: levelOf(scope), name };
  } catch (cause) {
    // The site's fault, not the caller's. Skipping the file could skip a denial.
    throw new Error(messageOf(cause), { cause });
  }
}

/** The files of one scope that bear on an actor, in reading order. */
export async function filesFor(
  store: Store,
  { account, user }: Pick<Actor, 'account' | 'user'>,
  scope: Scope,
): Promise<PermissionFile[]> {
  const [personal, ...others] = await Promise.all([
    user === account ? null : readPermissionFile(store, scope, `${user}.perm`),
    readPermissionFile(store, scope, `${account}.perm`),
    readPermissionFile(store, scope, SHARED_PERMISSIONS),
  ]);
  const denials = personal && {
    ...personal,
    rules: personal.rules.filter(({ effect }) => effect === 'deny'),
  };
  return [denials, ...others].filter((file) => file !== null);
}

export const permissionsLock = (scope: Scope): string => `permissions:${scope.join('/')}`;
