import type { Actor } from '#libs/accounts';
import type { Name } from '#libs/names';
import type { Store, WorkspaceKey } from '#libs/store';
import { Access, type Grants, type VisibleProblem } from '../access.js';
import { SEEING } from '../ruling.js';

export interface SeenProject {
  may: Grants;
  problems: Map<Name, VisibleProblem>;
}

/** What one actor may see, for the length of one request: each project's rules are read once. */
export class Sight {
  private readonly access: Access;
  private readonly projects = new Map<Name, Promise<SeenProject>>();
  private directories?: Promise<WorkspaceKey[]>;

  constructor(
    private readonly store: Store,
    readonly actor: Actor,
  ) {
    this.access = new Access(store);
  }

  /** One that does not exist grants nothing and has no problems. */
  project(project: Name): Promise<SeenProject> {
    const seen = this.projects.get(project) ?? this.look(project);
    this.projects.set(project, seen);
    return seen;
  }

  async problem(project: Name, problem: Name): Promise<VisibleProblem | undefined> {
    return (await this.project(project)).problems.get(problem);
  }

  workspaces(): Promise<WorkspaceKey[]> {
    return (this.directories ??= this.store.workspaces.of(this.actor.account));
  }

  private async look(project: Name): Promise<SeenProject> {
    if (!(await this.store.projects.has(project))) return { may: () => false, problems: new Map() };
    const [may, problems] = await Promise.all([
      this.access.grantsIn(this.actor, [project]),
      this.access.problemsOf(this.actor, project),
    ]);
    const seen = problems.filter((problem) => SEEING.some(problem.may));
    return { may, problems: new Map(seen.map((problem) => [problem.problem, problem])) };
  }
}
