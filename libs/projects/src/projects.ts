import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import { type Name, parseName } from '#libs/names';
import type { ProblemKey, Store } from '#libs/store';
import { Access, scopeOf } from './access.js';
import { Actions } from './activity/index.js';
import { type Privilege, SHARED_PERMISSIONS } from './permissions.js';
import { ownedBy, Publisher } from './publisher.js';

/** Makes and removes projects, and copies, moves and removes their problems. Submissions always stay. */
export class Projects {
  private readonly access: Access;
  private readonly actions: Actions;
  private readonly publisher: Publisher;

  constructor(
    private readonly store: Store,
    locks: Locking,
  ) {
    this.access = new Access(store);
    this.actions = new Actions(store, locks);
    this.publisher = new Publisher(store, locks);
  }

  create(actor: Actor, name: string): Promise<Name> {
    return this.found(actor, name, ['create-project']);
  }

  /** `confirmation` is the project's name, typed again. */
  async destroy(actor: Actor, project: Name, confirmation: string): Promise<void> {
    const { problems, projects } = this.store;
    requireReadWrite(actor);
    await this.access.require(actor, [project], ['owner'], `destroy ${project}`);
    if (confirmation.trim() !== project)
      throw new Refusal('invalid', `Type ${project} to destroy it. Nothing was changed.`);
    for (const problem of await problems.names(project)) await this.erase({ project, problem });
    await this.store.plans.change(project, actor.user, (plan) => (plan ? [{ type: 'end' }] : []));
    await projects.clear([project]);
    await projects.markRemoved(project);
    await this.actions.record({
      account: actor.account,
      type: 'destroy-project',
      project,
      name: null,
    });
  }

  /** The copy has the problems that the actor may copy, and none of the rules. */
  async copyProject(actor: Actor, project: Name, name: string): Promise<Name> {
    await this.access.require(actor, [project], ['copy-from'], `copy ${project}`);
    const copy = await this.found(actor, name, ['create-project', 'copy-to']);
    for (const { problem, may } of await this.access.problemsOf(actor, project)) {
      if (may('copy-from')) await this.copy(actor, { project, problem }, copy);
    }
    return copy;
  }

  /** The copy has the latest version, and none of the rules: a group's name may mean others there. */
  async copy(actor: Actor, from: ProblemKey, project: Name): Promise<void> {
    const { problem } = from;
    await this.access.require(actor, scopeOf(from), ['copy-from'], `copy ${problem}`);
    await this.access.require(actor, [project], ['copy-to'], `copy a problem to ${project}`);
    const version = await this.store.problems.latest(from);
    if (!version) throw new Refusal('conflict', `${problem} has just been removed.`);
    if (await this.store.problems.latest({ project, problem }))
      throw new Refusal('conflict', `${project} has a problem ${problem} already.`);
    const { manifest } = version;
    const files = Object.keys(manifest.files).map((path) => ({
      path,
      content: () => version.stream(path),
    }));
    await this.publisher.publish(
      actor,
      { project, problem },
      { manifest, files },
      { action: 'copy' },
    );
  }

  async move(actor: Actor, from: ProblemKey, project: Name): Promise<void> {
    await this.access.require(actor, scopeOf(from), ['owner'], `move ${from.problem}`);
    await this.requireUnset(from);
    await this.copy(actor, from, project);
    await this.erase(from);
    await this.actions.record({
      account: actor.account,
      type: 'move',
      project: from.project,
      name: from.problem,
      data: ['to', project],
    });
  }

  async remove(actor: Actor, key: ProblemKey): Promise<void> {
    requireReadWrite(actor);
    await this.access.require(actor, scopeOf(key), ['owner'], `remove ${key.problem}`);
    await this.requireUnset(key);
    await this.erase(key);
    await this.actions.record({
      account: actor.account,
      type: 'remove',
      project: key.project,
      name: key.problem,
    });
  }

  private async found(actor: Actor, name: string, privileges: Privilege[]): Promise<Name> {
    requireReadWrite(actor);
    await this.access.require(actor, [], privileges, 'create a project');
    const project = parseName(name.trim(), 'a project');
    const permissions = { groups: {}, rules: [ownedBy(actor)] };
    if (!(await this.store.projects.create(project, SHARED_PERMISSIONS, permissions)))
      throw new Refusal('conflict', `The name ${project} is taken. Choose another.`);
    await this.actions.record({
      account: actor.account,
      type: 'create-project',
      project,
      name: null,
    });
    return project;
  }

  /** Grades and standings rest on a problem for as long as it is set. */
  private async requireUnset({ project, problem }: ProblemKey): Promise<void> {
    const sitting = (await this.store.plans.of(project))?.placeOf(problem)?.sitting;
    if (sitting)
      throw new Refusal('conflict', `${problem} is set in ${sitting.title}. Take it out first.`);
  }

  /** Closed first, since clearing takes its denials away. */
  private async erase(key: ProblemKey): Promise<void> {
    await this.store.problems.remove(key);
    await this.store.projects.clear(scopeOf(key));
  }
}
