import { z } from 'zod';
import type { Actor } from '#libs/accounts';
import { messageOf, Refusal } from '#libs/errors';
import { nameSchema } from '#libs/names';
import type { ProblemKey, ProblemVersion, Scope, Store } from '#libs/store';
import { parseJson } from '#libs/text';
import { decide, type PermissionFile, permissionsSchema, type Privilege } from './permissions.js';

export const SHARED_PERMISSIONS = 'user.perm';

export type Grants = (privilege: Privilege) => boolean;

const SEEING: readonly Privilege[] = ['show', 'view', 'submit'];
const LEVELS = ['root', 'project', 'problem'] as const;

function noSuchProblem({ project, problem }: Record<keyof ProblemKey, string>): Refusal {
  return new Refusal('not-found', `There is no problem ${problem} in a project ${project}.`);
}

/** From a URL, where a name that no problem could have is simply not found. */
export function problemKey(project: string, problem: string): ProblemKey {
  const key = z
    .object({ project: nameSchema, problem: nameSchema })
    .safeParse({ project, problem });
  if (!key.success) throw noSuchProblem({ project, problem });
  return key.data;
}

function grantsOf({ account, user, admin, isGuest }: Actor, files: PermissionFile[]): Grants {
  const now = new Date();
  // A guest sees the host's work, not the hidden tests and other submissions that the host may see.
  return (privilege) =>
    admin ||
    ((!isGuest || SEEING.includes(privilege)) &&
      decide(files, { account, user, privilege, now }).allowed);
}

/** Whether the statement and samples are open, and not the name alone. */
export function mayRead(may: Grants): boolean {
  return may('view') || may('submit');
}

/** Answers what an account may do, from the .perm files as they are now. */
export class Access {
  constructor(private readonly store: Store) {}

  async grants(actor: Actor, { project, problem }: ProblemKey): Promise<Grants> {
    return grantsOf(actor, await this.filesOf(actor, [project, problem], [project], []));
  }

  /** A problem that the actor may not see is refused exactly as one that does not exist. */
  async open(actor: Actor, key: ProblemKey): Promise<{ version: ProblemVersion; may: Grants }> {
    const may = await this.grants(actor, key);
    const version = SEEING.some(may) ? await this.store.problems.latest(key) : null;
    if (!version) throw noSuchProblem(key);
    return { version, may };
  }

  /** The problems that the actor may see; given a `name`, only those so called, in any letter case. */
  async visibleProblems(actor: Actor, name?: string): Promise<(ProblemKey & { may: Grants })[]> {
    const visible = [];
    for (const project of await this.store.problems.names([])) {
      const wider = await this.filesOf(actor, [project], []);
      for (const problem of await this.store.problems.names([project])) {
        if (name !== undefined && problem.toLowerCase() !== name.toLowerCase()) continue;
        const may = grantsOf(actor, [...(await this.filesOf(actor, [project, problem])), ...wider]);
        if (SEEING.some(may)) visible.push({ project, problem, may });
      }
    }
    return visible;
  }

  private async filesOf(actor: Actor, ...scopes: Scope[]): Promise<PermissionFile[]> {
    if (actor.admin) return [];
    const denialsOnly = (file: PermissionFile | null): PermissionFile | null =>
      file && { ...file, rules: file.rules.filter(({ effect }) => effect === 'deny') };
    const read = scopes.flatMap((scope) => [
      ...(actor.user === actor.account
        ? []
        : [this.read(scope, `${actor.user}.perm`).then(denialsOnly)]),
      this.read(scope, `${actor.account}.perm`),
      this.read(scope, SHARED_PERMISSIONS),
    ]);
    return (await Promise.all(read)).filter((file) => file !== null);
  }

  private async read(scope: Scope, name: string): Promise<PermissionFile | null> {
    const content = await this.store.problems.readPermissions(scope, name);
    if (!content) return null;
    try {
      const permissions = parseJson(content, [...scope, name].join('/'), permissionsSchema);
      return { ...permissions, level: LEVELS[scope.length], name };
    } catch (cause) {
      // The site's fault, not the caller's. Skipping the file could skip a denial.
      throw new Error(messageOf(cause), { cause });
    }
  }
}
