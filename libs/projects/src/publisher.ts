import { isDeepStrictEqual } from 'node:util';
import { type Actor, OPERATOR, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type Locking, NO_LOCKS } from '#libs/jobs';
import type { NewVersion, ProblemKey, Scope, Store } from '#libs/store';
import { Access, scopeOf } from './access.js';
import { Actions } from './activity/index.js';
import { permissionsLock, readPermissionFile } from './permission-files.js';
import { type Permissions, type Rule, SHARED_PERMISSIONS, SOLVING } from './permissions.js';
import { SEEING } from './ruling.js';

export interface Publication {
  action: 'push' | 'import' | 'copy';
  /** Rules that came with the problem, to follow those that it has. */
  permissions?: Permissions;
  isPublic?: boolean;
}

const OPEN_TO_ALL: Rule = { effect: 'allow', privileges: [...SOLVING], who: 'everyone' };

export const ownedBy = ({ account }: Actor): Rule => ({
  effect: 'allow',
  privileges: ['owner'],
  who: { account },
});

/** The one way in which a problem, or a new version of it, enters a project. */
export class Publisher {
  private readonly access: Access;
  private readonly actions: Actions;

  constructor(
    private readonly store: Store,
    private readonly locks: Locking = NO_LOCKS,
  ) {
    this.access = new Access(store);
    this.actions = new Actions(store, locks);
  }

  /** Refuses what `publish` would refuse, before any work is done for it. */
  async check(
    actor: Actor,
    key: ProblemKey,
    publication: Publication,
  ): Promise<{ isNew: boolean; owns: boolean }> {
    const { project, problem } = key;
    requireReadWrite(actor);
    const isNew = !(await this.store.problems.latest(key));
    if (actor === OPERATOR) return { isNew, owns: true };
    const may = await this.access.grants(actor, key);
    // Only someone who could add a problem of this name learns that a hidden one has it.
    if (isNew || !(may('re-push') || SEEING.some(may))) {
      const needed = publication.action === 'copy' ? 'copy-to' : 'push-new';
      const mayThere = await this.access.require(
        actor,
        [project],
        [needed],
        `add a problem to ${project}`,
      );
      if (isNew) return { isNew, owns: mayThere('owner') };
    }
    if (!may('re-push'))
      throw new Refusal(
        'forbidden',
        `You may not replace ${problem} in ${project}: that takes the privilege re-push.`,
      );
    if (!may('owner') && (publication.isPublic || publication.permissions))
      throw new Refusal('forbidden', `Only an owner of ${problem} may change who can use it.`);
    return { isNew, owns: may('owner') };
  }

  /** Whoever adds a problem owns it. Jobs under way keep the version that they began with. */
  async publish(
    actor: Actor,
    key: ProblemKey,
    version: NewVersion,
    publication: Publication,
  ): Promise<{ number: number; changed: boolean }> {
    const { project, problem } = key;
    const { action, permissions, isPublic } = publication;
    const { isNew, owns } = await this.check(actor, key, publication);
    if (actor === OPERATOR && !(await this.store.projects.has(project)))
      await this.store.projects.create(project, SHARED_PERMISSIONS, { groups: {}, rules: [] });
    const rules = [
      ...(isNew && !owns ? [ownedBy(actor)] : []),
      ...(permissions?.rules ?? []),
      ...(isPublic ? [OPEN_TO_ALL] : []),
    ];
    // The rules go in just before the version appears, so that no denial is ever missing from it.
    const added = await this.store.problems.add(key, version, async (latest) => {
      if (isNew && latest && actor !== OPERATOR)
        throw new Refusal('conflict', `Someone has just added a problem ${problem} to ${project}.`);
      await this.addRules(scopeOf(key), { groups: permissions?.groups ?? {}, rules });
    });
    if (added.changed)
      await this.actions.record({
        account: actor.account,
        type: action,
        project,
        name: problem,
        data: ['version', String(added.number)],
      });
    return added;
  }

  /** For the rules that come with a whole set of problems. */
  async addProjectRules(
    actor: Actor,
    project: ProblemKey['project'],
    permissions: Permissions,
  ): Promise<void> {
    requireReadWrite(actor);
    await this.access.require(actor, [project], ['owner'], `change who can use ${project}`);
    await this.addRules([project], permissions);
  }

  /** Last, so that what the file says already still holds. */
  private async addRules(scope: Scope, added: Permissions): Promise<void> {
    if (added.rules.length === 0) return;
    await this.locks.hold(permissionsLock(scope), async () => {
      const { groups = {}, rules = [] } =
        (await readPermissionFile(this.store, scope, SHARED_PERMISSIONS)) ?? {};
      const fresh = added.rules.filter(
        (rule) => !rules.some((known) => isDeepStrictEqual(known, rule)),
      );
      if (fresh.length === 0) return;
      await this.store.projects.writePermissions(scope, SHARED_PERMISSIONS, {
        groups: { ...added.groups, ...groups },
        rules: [...rules, ...fresh],
      });
    });
  }
}
