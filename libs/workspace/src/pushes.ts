import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import type { Name } from '#libs/names';
import { Access, Publisher } from '#libs/projects';
import { type ProblemKey, type Store, workspaceName } from '#libs/store';
import type { FileChange } from './file-changes.js';
import type { FileEdits } from './file-edits.js';
import { hashOf, isOutOfDate } from './freshness.js';
import type { Parents } from './parents.js';
import type { Pulls } from './pulls.js';
import { draftPush, type PushDraft } from './push-draft.js';
import { isSolution, pushableFiles } from './push-layout.js';
import type { Workspace, Workspaces } from './workspaces.js';

export interface PushRequest {
  /** For a problem that has no parent. One that has goes to its parent. */
  project: Name | null;
  /** To move single files: the account's to the project, and the project's to the account. */
  move?: { give: string[]; take: string[] };
}

export interface PushPlan extends ProblemKey {
  /** Null for a problem that is new to the project. */
  replaces: number | null;
  tests: number;
  changes: FileChange[];
  warnings: string[];
}

/** Moves an account's files into a project, as a new version of the problem. */
export class Pushes {
  private readonly access: Access;
  private readonly publisher: Publisher;

  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
    private readonly services: {
      workspaces: Workspaces;
      edits: FileEdits;
      pulls: Pulls;
      parents: Parents;
    },
  ) {
    this.access = new Access(store);
    this.publisher = new Publisher(store, locks);
  }

  plan(workspace: Workspace, request: PushRequest): Promise<PushPlan> {
    return this.draft(workspace, request, (plan) => Promise.resolve(plan));
  }

  /** The account's copies go last, so that whatever fails, every file is still somewhere. */
  async push(
    workspace: Workspace,
    request: PushRequest,
  ): Promise<{ key: ProblemKey; number: number; changed: boolean }> {
    const { actor, files } = workspace;
    const { edits, parents, pulls } = this.services;
    const key = targetOf(workspace, request);
    // Two authors' pushes must each build on the other's.
    const { added, taken } = await this.locks.hold(`push:${workspaceName(key)}`, () =>
      this.draft(workspace, request, async (_, draft) => {
        for (const name of request.move?.take ?? [])
          await edits.save(workspace, name, files.stream(name), 'Take');
        return {
          added: await this.publisher.publish(actor, key, draft.version, { action: 'push' }),
          taken: draft.taken,
        };
      }),
    );
    if (!workspace.key.project) await parents.rename(workspace.key, key.project);
    await pulls.pullSilently(actor, key);
    await this.dropCopies(actor, key, added.number, taken);
    return { key, ...added };
  }

  private async draft<T>(
    workspace: Workspace,
    request: PushRequest,
    use: (plan: PushPlan, draft: PushDraft) => Promise<T>,
  ): Promise<T> {
    const { actor, files } = workspace;
    const key = targetOf(workspace, request);
    await this.publisher.check(actor, key, { action: 'push' });
    await this.services.workspaces.requireIdle(workspace.key);
    if (!workspace.key.project)
      await this.services.parents.requireRoom({ ...key, account: actor.account });
    const [latest, may] = [
      await this.store.problems.latest(key),
      await this.access.grants(actor, key),
    ];
    const inherits = workspace.key.project !== null;
    if (inherits && latest?.manifest.origin === 'icpc')
      throw new Refusal(
        'invalid',
        `${key.problem} is an ICPC package. To change it, import the package again.`,
      );
    const { give, take } = chosenFiles(workspace, request);

    return this.store.scratch(async (scratch) => {
      const draft = await draftPush(scratch, {
        files,
        given: give,
        withdrawn: take,
        latest,
        inherits,
      });
      const warnings = may('pull-all') || !inherits || !latest ? [...draft.version.warnings] : [];
      if (latest && !inherits)
        warnings.push(
          `This replaces all of the problem ${key.problem} that ${key.project} has now.`,
        );
      for (const name of give) {
        if (name.endsWith('.pdf') && files.makefiles.has(name) && (await isOutOfDate(files, name)))
          warnings.push(`${name} is out of date. Make it again first.`);
      }
      const changes = draft.changes.filter(({ kind }) => kind !== 'remove' || may('pull-all'));
      const tests = draft.version.manifest.tests.length;
      return use({ ...key, replaces: latest?.number ?? null, tests, changes, warnings }, draft);
    });
  }

  /** Only where the directory now shows the project's file in its place, and not one saved meanwhile. */
  private async dropCopies(
    actor: Actor,
    key: ProblemKey,
    version: number,
    taken: Map<string, string>,
  ): Promise<void> {
    const workspace = await this.services.workspaces.open(actor, workspaceName(key));
    const { files, parent } = workspace;
    if (!parent || parent.version < version) return;
    for (const [name, hash] of taken) {
      const isShown = name.endsWith('.optn') || files.shadows(name);
      if (
        isSolution(name) ||
        !isShown ||
        !files.files.has(name) ||
        (await hashOf(files.stream(name))) !== hash
      )
        continue;
      for (const file of [name, `${name}.mk`])
        await this.store.workspaces.delete(workspace.key, file);
    }
  }
}

function targetOf({ key }: Workspace, request: PushRequest): ProblemKey {
  const project = key.project ?? request.project;
  if (!project) throw new Refusal('invalid', `Choose the project to push ${key.problem} to.`);
  return { project, problem: key.problem };
}

function chosenFiles(
  { files, may }: Workspace,
  { move }: PushRequest,
): NonNullable<PushRequest['move']> {
  const pushable = pushableFiles(files);
  if (!move) return { give: pushable, take: [] };
  const stray =
    move.give.find((name) => !pushable.includes(name)) ??
    move.take.find((name) => !may('pull-all') || files.files.get(name)?.origin !== 'project');
  if (stray !== undefined)
    throw new Refusal('invalid', `${stray} is not a file that you can move.`);
  if (move.give.length + move.take.length === 0)
    throw new Refusal('invalid', 'Tick the files to move.');
  return move;
}
