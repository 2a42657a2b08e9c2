import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type Name, nameSchema } from '#libs/names';
import type { ProblemKey, ProblemVersion, Scope, Store } from '#libs/store';
import { filesFor, outwards, readPermissionFile } from './permission-files.js';
import type { Privilege, Rule } from './permissions.js';
import { type Seat, seatIn } from './plans/seat.js';
import { isSealedFor, type Law, ruleOn, type Ruling, SEEING } from './ruling.js';

export interface Grants {
  (privilege: Privilege): boolean;
  /** Set while a contest shows no statistics, and of a submit only the verdict of the whole. */
  readonly isSealed?: boolean;
}
export type Rulings = (privilege: Privilege) => Ruling;

export interface VisibleProblem extends ProblemKey {
  may: Grants;
  version: ProblemVersion;
}

/** Whoever has one of these must be able to find the project or the problem, to use it. */
const MANAGING: readonly Privilege[] = ['re-push', 'copy-from', 'download', 'block'];
const ADDING: readonly Privilege[] = ['push-new', 'copy-to', 'publish-own', 'publish-all'];

/** The same words for what does not exist and for what may not be seen. */
function notFound([project, problem]: readonly string[]): Refusal {
  if (project === undefined) return new Refusal('not-found', 'There is nothing at this address.');
  const what = problem === undefined ? 'project' : `problem ${problem} in a project`;
  return new Refusal('not-found', `There is no ${what} ${project}.`);
}

/** From a URL, where a name that no project could have is simply not found. */
export function projectName(project: string): Name {
  const { data } = nameSchema.safeParse(project);
  if (!data) throw notFound([project]);
  return data;
}

export function problemKey(projectText: string, problemText: string): ProblemKey {
  const [project, problem] = [projectText, problemText].map(
    (text) => nameSchema.safeParse(text).data,
  );
  if (!project || !problem) throw notFound([projectText, problemText]);
  return { project, problem };
}

export const scopeOf = ({ project, problem }: ProblemKey): [Name, Name] => [project, problem];

function grantsOf(actor: Actor, law: Law, now = new Date()): Grants {
  const may = (privilege: Privilege): boolean => ruleOn(actor, law, privilege, now).allowed;
  return Object.assign(may, { isSealed: isSealedFor(actor, law, now) });
}

/** Whether the statement and samples are open, and not the name alone. */
export function mayRead(may: Grants): boolean {
  return may('view') || may('submit');
}

/** Answers what an account may do, from the .perm files, blocks and plans as they are now. */
export class Access {
  constructor(private readonly store: Store) {}

  grants(actor: Actor, key: ProblemKey): Promise<Grants> {
    return this.grantsIn(actor, scopeOf(key));
  }

  async grantsIn(actor: Actor, scope: Scope): Promise<Grants> {
    return grantsOf(actor, await this.lawOf(actor, scope));
  }

  async rulings(actor: Actor, scope: Scope, now = new Date()): Promise<Rulings> {
    const law = await this.lawOf(actor, scope);
    return (privilege) => ruleOn(actor, law, privilege, now);
  }

  /** A problem that the actor may not see is refused exactly as one that does not exist. */
  async open(
    actor: Actor,
    key: ProblemKey,
    now = new Date(),
  ): Promise<{ version: ProblemVersion; may: Grants; seat: Seat | null }> {
    const law = await this.lawOf(actor, scopeOf(key));
    const may = grantsOf(actor, law, now);
    const version = SEEING.some(may) ? await this.store.problems.latest(key) : null;
    if (!version) throw notFound(scopeOf(key));
    return { version, may, seat: law.seat };
  }

  /** Refuses a project or a problem that does not exist, or that the actor has nothing to do with. */
  async enter(actor: Actor, scope: Scope): Promise<Grants> {
    const may = await this.grantsIn(actor, scope);
    if (!(await this.isVisible(actor, scope, may))) throw notFound(scope);
    return may;
  }

  /** As `enter`, and then forbids whoever has none of the privileges. `act` follows "You may not". */
  async require(
    actor: Actor,
    scope: Scope,
    privileges: readonly Privilege[],
    act: string,
  ): Promise<Grants> {
    const may = await this.enter(actor, scope);
    if (privileges.some(may)) return may;
    throw new Refusal(
      'forbidden',
      `You may not ${act}: that takes the privilege ${privileges.join(' or ')}.`,
    );
  }

  /** Whether a rule of the project or the site lets anyone read the project's problems, now or later. */
  async opensItsProblems(project: Name): Promise<boolean> {
    for (const scope of outwards([project])) {
      for (const name of await this.store.projects.permissionFiles(scope)) {
        const { rules = [] } = (await readPermissionFile(this.store, scope, name)) ?? {};
        const opens = ({ effect, privileges, until }: Rule): boolean =>
          effect === 'allow' &&
          mayRead((privilege) => privileges.includes(privilege)) &&
          !(until && new Date(until) < new Date());
        if (rules.some(opens)) return true;
      }
    }
    return false;
  }

  async visibleProjects(actor: Actor): Promise<{ project: Name; may: Grants }[]> {
    const visible = [];
    for (const project of await this.store.projects.names()) {
      const may = await this.grantsIn(actor, [project]);
      if (await this.isVisible(actor, [project], may)) visible.push({ project, may });
    }
    return visible;
  }

  /** The problems that the actor may see; given a `name`, only those so called, in any letter case. */
  async visibleProblems(actor: Actor, name?: string): Promise<VisibleProblem[]> {
    const visible = [];
    for (const project of await this.store.projects.names()) {
      for await (const problem of this.walk(actor, project, SEEING, name)) visible.push(problem);
    }
    return visible;
  }

  /** Those of one project that the actor may see or manage. */
  async problemsOf(actor: Actor, project: Name): Promise<VisibleProblem[]> {
    const visible = [];
    for await (const problem of this.walk(actor, project, [...SEEING, ...MANAGING]))
      visible.push(problem);
    return visible;
  }

  private async *walk(
    actor: Actor,
    project: Name,
    privileges: readonly Privilege[],
    name?: string,
  ): AsyncGenerator<VisibleProblem> {
    const wider = await this.lawOf(actor, [project]);
    for (const problem of await this.store.problems.names(project)) {
      if (name !== undefined && problem.toLowerCase() !== name.toLowerCase()) continue;
      const own = await this.rulesOf(actor, [[project, problem]]);
      const may = grantsOf(actor, {
        files: [...own.files, ...wider.files],
        block: wider.block ?? own.block,
        seat: wider.seat,
        problem,
      });
      const version =
        privileges.some(may) && (await this.store.problems.latest({ project, problem }));
      if (version) yield { project, problem, may, version };
    }
  }

  private async isVisible(actor: Actor, [project, problem]: Scope, may: Grants): Promise<boolean> {
    if (!project) return true;
    const privileges = [...SEEING, ...MANAGING];
    if (problem)
      return privileges.some(may) && !!(await this.store.problems.latest({ project, problem }));
    if (!(await this.store.projects.has(project))) return false;
    return (
      [...privileges, ...ADDING].some(may) ||
      !(await this.walk(actor, project, privileges).next()).done
    );
  }

  private async lawOf(actor: Actor, scope: Scope): Promise<Law> {
    const [project, problem] = scope;
    const [rules, seat] = await Promise.all([
      this.rulesOf(actor, outwards(scope)),
      project ? seatIn(this.store, project, actor.account) : null,
    ]);
    return { ...rules, seat, problem };
  }

  private async rulesOf(actor: Actor, scopes: Scope[]): Promise<Pick<Law, 'files' | 'block'>> {
    if (actor.admin) return { files: [], block: null };
    const [files, blocks] = await Promise.all([
      Promise.all(scopes.map((scope) => filesFor(this.store, actor, scope))),
      Promise.all(
        scopes.filter((scope) => scope.length > 0).map((scope) => this.store.projects.block(scope)),
      ),
    ]);
    return { files: files.flat(), block: blocks.findLast((block) => block !== null) ?? null };
  }
}
