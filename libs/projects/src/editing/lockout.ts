import type { Name } from '#libs/names';
import { decide, type PermissionFile, SHARED_PERMISSIONS } from '../permissions.js';
import { groupOf } from './edits.js';

const bearsOn =
  (account: Name) =>
  (file: PermissionFile): boolean =>
    file.name === SHARED_PERMISSIONS || file.name === `${account}.perm`;

/** The accounts that rules could make owners by name. A pattern names nobody. */
export function namedOwners(files: readonly PermissionFile[]): Name[] {
  const names = files.flatMap((file) =>
    file.rules
      .filter(({ effect, privileges }) => effect === 'allow' && privileges.includes('owner'))
      .flatMap((rule) => {
        if (file.name !== SHARED_PERMISSIONS) return [file.name.replace(/\.perm$/, '') as Name];
        const group = groupOf(rule);
        if (group)
          return files.flatMap(({ groups }) =>
            Object.hasOwn(groups, group) ? (groups[group] ?? []) : [],
          );
        return typeof rule.who === 'object' && 'account' in rule.who ? [rule.who.account] : [];
      }),
  );
  return [...new Set(names)];
}

/**
 * The first moment, from now on, at which one of the accounts would have been an owner and none is
 * after the edit. Both lists hold every file of a scope and of those around it, in reading order.
 */
export function lockoutTime(
  before: readonly PermissionFile[],
  after: readonly PermissionFile[],
  accounts: readonly Name[],
  now: Date,
): Date | null {
  const hasOwner = (files: readonly PermissionFile[], at: Date): boolean =>
    accounts.some(
      (account) =>
        decide(files.filter(bearsOn(account)), { account, privilege: 'owner', now: at }).allowed,
    );
  const changes = [...before, ...after]
    .flatMap(({ rules }) => rules.flatMap(({ from, until }) => [from, until]))
    .flatMap((time) => (time && new Date(time) > now ? [new Date(time)] : []))
    .sort((a, b) => a.getTime() - b.getTime());
  return [now, ...changes].find((at) => hasOwner(before, at) && !hasOwner(after, at)) ?? null;
}
