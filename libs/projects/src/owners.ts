import type { Name } from '#libs/names';
import type { ProblemKey, Store } from '#libs/store';
import { Access, scopeOf } from './access.js';
import { namedOwners } from './editing/lockout.js';
import { outwards, readPermissionFile } from './permission-files.js';

/** The accounts that rules name as a problem's owners now. Being an administrator does not count. */
export async function ownersOf(store: Store, key: ProblemKey): Promise<Name[]> {
  const files = [];
  for (const scope of outwards(scopeOf(key))) {
    for (const name of await store.projects.permissionFiles(scope))
      files.push(await readPermissionFile(store, scope, name));
  }
  const access = new Access(store);
  const owners = [];
  for (const account of namedOwners(files.filter((file) => file !== null))) {
    const may = await access.grants({ account, user: account, admin: false, readOnly: true }, key);
    if (may('owner')) owners.push(account);
  }
  return owners;
}
