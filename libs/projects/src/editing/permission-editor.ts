import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import { formatTime, type Name, nameSchema, parseName, sha256 } from '#libs/names';
import type { Scope, Store } from '#libs/store';
import { Access, type Rulings } from '../access.js';
import { Actions } from '../activity/index.js';
import { levelOf, outwards, permissionsLock, readPermissionFile } from '../permission-files.js';
import { type PermissionFile, type Permissions, SHARED_PERMISSIONS } from '../permissions.js';
import { accountNamed, accountsNamed } from './account-names.js';
import { applyEdit, type Edit, groupOf } from './edits.js';
import { lockoutTime, namedOwners } from './lockout.js';
import { readRuleForm, readTime, type RuleForm } from './rule-form.js';

/** The file to edit, and its stamp as the editor saw it. An edit that only adds needs none. */
export interface Target {
  scope: Scope;
  file: string;
  stamp?: string;
}

const MAX_RULES = 500;

export function stampOf({ groups, rules }: Permissions): string {
  return sha256(JSON.stringify([groups, rules])).slice(0, 16);
}

function undefinedGroups(files: readonly PermissionFile[]): string[] {
  const isDefined = (group: string, from: number): boolean =>
    files
      .slice(from)
      .some(
        ({ groups, name }, index) =>
          (index === 0 || name === SHARED_PERMISSIONS) && Object.hasOwn(groups, group),
      );
  return files.flatMap(({ rules }, index) =>
    rules.flatMap((rule) => groupOf(rule) ?? []).filter((group) => !isDefined(group, index)),
  );
}

/** Lets owners read and change .perm files, and ask what these mean for an account. */
export class PermissionEditor {
  private readonly access: Access;
  private readonly actions: Actions;

  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
  ) {
    this.access = new Access(store);
    this.actions = new Actions(store, locks);
  }

  /** The scope's own files, and the names of the wider groups that its rules may use. */
  async read(
    actor: Actor,
    scope: Scope,
  ): Promise<{ files: PermissionFile[]; widerGroups: string[] }> {
    await this.admit(actor, scope);
    const all = await this.filesAround(scope);
    const isOwn = ({ level }: PermissionFile): boolean => level === levelOf(scope);
    const wider = all.filter((file) => !isOwn(file) && file.name === SHARED_PERMISSIONS);
    return {
      files: all.filter(isOwn),
      widerGroups: wider.flatMap(({ groups }) => Object.keys(groups)),
    };
  }

  async explain(
    actor: Actor,
    scope: Scope,
    question: Record<'account' | 'at' | 'zone', string>,
  ): Promise<{ account: Name; rulings: Rulings }> {
    await this.admit(actor, scope);
    const account = await accountNamed(this.store, question.account);
    const admin = (await this.store.users.find(account))?.admin ?? false;
    const now = new Date(readTime(question.at, question.zone) ?? Date.now());
    return {
      account,
      rulings: await this.access.rulings(
        { account, user: account, admin, readOnly: false },
        scope,
        now,
      ),
    };
  }

  /** With `inOwnFile`, a rule for one account goes into that account's file, which is read first. */
  async saveRule(
    actor: Actor,
    target: Target,
    form: RuleForm,
    place: { index: number } | { inOwnFile: boolean },
  ): Promise<void> {
    await this.admit(actor, target.scope);
    const rule = await readRuleForm(this.store, form);
    if ('index' in place)
      return this.edit(actor, target, { kind: 'replace-rule', index: place.index, rule });
    const owner =
      place.inOwnFile && typeof rule.who === 'object' && 'account' in rule.who && rule.who.account;
    return this.edit(
      actor,
      { scope: target.scope, file: owner ? `${owner}.perm` : SHARED_PERMISSIONS },
      { kind: 'add-rule', rule },
    );
  }

  /** Without a stamp, the group must be a new one. */
  async saveGroup(actor: Actor, target: Target, name: string, members: string): Promise<void> {
    const { files } = await this.read(actor, target.scope);
    const group = parseName(name.trim(), 'a group');
    const known = Object.entries(
      files.find((file) => file.name === target.file)?.groups ?? {},
    ).find(([other]) => other === group)?.[1];
    if (known && target.stamp === undefined)
      throw new Refusal('conflict', `There is a group ${group} already. Edit that one.`);
    await this.edit(actor, target, {
      kind: 'set-group',
      group,
      members: await accountsNamed(this.store, members, known),
    });
  }

  async edit(actor: Actor, { scope, file: name, stamp }: Target, edit: Edit): Promise<void> {
    requireReadWrite(actor);
    await this.locks.hold(permissionsLock(scope), async () => {
      await this.admit(actor, scope);
      if (!name.endsWith('.perm') || !nameSchema.safeParse(name.slice(0, -'.perm'.length)).success)
        throw new Refusal('invalid', 'There is no such file of permissions.');
      const before = await this.filesAround(scope, name);
      const file = before.find(
        (found) => found.level === levelOf(scope) && found.name === name,
      ) as PermissionFile;
      if (stamp !== undefined && stamp !== stampOf(file))
        throw new Refusal(
          'conflict',
          'These rules have changed since you opened the page, so nothing was done. Look them over, and try again.',
        );
      const edited = applyEdit(file, edit);
      if (edited.rules.length > Math.max(MAX_RULES, file.rules.length))
        throw new Refusal('too-large', `A file may have ${MAX_RULES} rules. Use groups instead.`);
      await this.check(
        actor,
        scope,
        before,
        before.map((other) => (other === file ? { ...file, ...edited } : other)),
      );
      const isEmpty = edited.rules.length + Object.keys(edited.groups).length === 0;
      if (isEmpty) await this.store.projects.removePermissions(scope, name);
      else await this.store.projects.writePermissions(scope, name, edited);
    });
    const [project = null, problem = null] = scope;
    await this.actions.record({
      account: actor.account,
      type: 'permissions',
      project,
      name: problem,
      data: [edit.kind],
    });
  }

  private async check(
    actor: Actor,
    scope: Scope,
    before: PermissionFile[],
    after: PermissionFile[],
  ): Promise<void> {
    const undefinedBefore = undefinedGroups(before);
    const group = undefinedGroups(after).find((name) => !undefinedBefore.includes(name));
    if (group)
      throw new Refusal(
        'invalid',
        `A rule would name the group ${group}, and there would be no such group.`,
      );
    // Administrators own the root whatever its rules say.
    if (scope.length === 0) return;
    const accounts = [actor.account];
    for (const name of namedOwners([...before, ...after])) {
      if ((await this.store.users.spelling(name)) === name) accounts.push(name);
    }
    const now = new Date();
    const time = lockoutTime(before, after, accounts, now);
    if (!time) return;
    const when = time === now ? '' : ` from ${formatTime(time)}`;
    throw new Refusal(
      'conflict',
      `That would lock out the last owner${when}, so nothing was changed. Make another account an owner first.`,
    );
  }

  /** Every file of a scope and of those around it, in reading order. user.perm and `also` are there even if empty. */
  private async filesAround(scope: Scope, also = SHARED_PERMISSIONS): Promise<PermissionFile[]> {
    const files: PermissionFile[] = [];
    for (const around of outwards(scope)) {
      const names = new Set([
        ...(await this.store.projects.permissionFiles(around)),
        ...(around === scope ? [also] : []),
      ]);
      names.delete(SHARED_PERMISSIONS);
      for (const name of [...names, SHARED_PERMISSIONS]) {
        const empty = { groups: {}, rules: [], level: levelOf(around), name };
        files.push((await readPermissionFile(this.store, around, name)) ?? empty);
      }
    }
    return files;
  }

  private async admit(actor: Actor, scope: Scope): Promise<void> {
    await this.access.require(
      actor,
      scope,
      ['owner'],
      `see or change the rules of ${scope.join('/') || 'the site'}`,
    );
  }
}
