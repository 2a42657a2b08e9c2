import { isDeepStrictEqual } from 'node:util';
import type { NewVersion, ProblemKey, Scope, Store } from '#libs/store';
import { parseJson } from '#libs/text';
import { SHARED_PERMISSIONS } from '../access.js';
import { permissionsSchema, type Rule } from '../permissions.js';

const OPEN_TO_ALL: Rule = {
  effect: 'allow',
  privileges: ['show', 'view', 'pull-new', 're-pull', 'submit'],
  who: 'everyone',
};

/** Adds a problem, or a new version of it. Opening it to all leaves the project's others as they are. */
export async function importProblem(
  store: Store,
  key: ProblemKey,
  version: NewVersion,
  options: { public: boolean },
): Promise<{ number: number; changed: boolean }> {
  const added = await store.problems.add(key, version);
  if (options.public) await appendRule(store, [key.project, key.problem], OPEN_TO_ALL);
  return added;
}

/** Last, so that denials already in the file still hold. */
async function appendRule(store: Store, scope: Scope, rule: Rule): Promise<void> {
  const content = await store.problems.readPermissions(scope, SHARED_PERMISSIONS);
  const permissions = parseJson(
    content ?? Buffer.from('{}'),
    SHARED_PERMISSIONS,
    permissionsSchema,
  );
  if (permissions.rules.some((existing) => isDeepStrictEqual(existing, rule))) return;
  permissions.rules.push(rule);
  await store.problems.writePermissions(scope, SHARED_PERMISSIONS, permissions);
}
