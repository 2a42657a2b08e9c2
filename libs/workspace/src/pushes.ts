import type { Actor } from '#libs/accounts';
import type { Locking } from '#libs/jobs';
import { Access, type Permissions, Publisher, SOLVING } from '#libs/projects';
import { type ProblemKey, type ProblemVersion, type Store, workspaceName } from '#libs/store';
import { hashOf } from './content.js';
import type { FileChange } from './file-changes.js';
import type { FileEdits } from './file-edits.js';
import type { FileSet } from './file-set.js';
import type { Parents } from './parents.js';
import type { Pulls } from './pulls.js';
import { draftPush, type PushDraft } from './push-draft.js';
import { isSolution, pathInProblem } from './push-layout.js';
import { chosenFiles, type PushRequest, requireEditable, targetOf } from './push-request.js';
import { leftBehind, outOfDate } from './push-warnings.js';
import type { Workspace, Workspaces } from './workspaces.js';

export interface PushPlan extends ProblemKey {
  /** Null for a problem that is new to the project. */
  replaces: number | null;
  tests: number;
  changes: FileChange[];
  warnings: string[];
  /** Whether the project's rules would open a new problem to others. */
  opensAtOnce: boolean;
}

const CLOSED: Permissions = {
  groups: {},
  rules: [{ effect: 'deny', privileges: [...SOLVING], who: 'everyone' }],
};
const VERSIONS_SEARCHED = 50;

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
      this.draft(workspace, request, async ({ opensAtOnce }, draft) => {
        for (const name of request.move?.take ?? [])
          await edits.save(workspace, name, files.stream(name), 'Take');
        return {
          added: await this.publisher.publish(actor, key, draft.version, {
            action: 'push',
            permissions: opensAtOnce && request.isClosed ? CLOSED : undefined,
          }),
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
    if (inherits) requireEditable(key, latest);
    const chosen = chosenFiles(workspace, request);
    const behind =
      latest && inherits && !request.move
        ? await this.superseded(key, latest, files, chosen.give)
        : [];
    const given = chosen.give.filter((name) => !behind.includes(name));
    const opensAtOnce = !latest && (await this.access.opensItsProblems(key.project));

    return this.store.scratch(async (scratch) => {
      const draft = await draftPush(scratch, {
        files,
        given,
        withdrawn: chosen.take,
        latest,
        inherits,
      });
      const warnings = [
        ...(latest && !inherits
          ? [`This replaces all of the problem ${key.problem} that ${key.project} has now.`]
          : []),
        ...(may('pull-all') || !inherits
          ? [...draft.version.warnings, ...leftBehind(draft.changes, draft.version.manifest)]
          : []),
        ...(await outOfDate(files, given)),
        ...behind.map(
          (name) => `Your ${name} is an earlier version of the project's, and is left out.`,
        ),
      ];
      const changes = draft.changes.filter(({ kind }) => kind !== 'remove' || may('pull-all'));
      const tests = draft.version.manifest.tests.length;
      return use(
        { ...key, replaces: latest?.number ?? null, tests, changes, warnings, opensAtOnce },
        draft,
      );
    });
  }

  /** A solution stays with its author after a push, and must not later undo a co-author's correction. */
  private async superseded(
    key: ProblemKey,
    latest: ProblemVersion,
    files: FileSet,
    names: readonly string[],
  ): Promise<string[]> {
    const { problems } = this.store;
    const oldest = Math.max(
      (await problems.removal(key))?.version ?? 0,
      latest.number - VERSIONS_SEARCHED,
    );
    const superseded = [];
    for (const name of names.filter(isSolution)) {
      const [path, hash] = [
        pathInProblem(name, Object.keys(latest.manifest.files)),
        await hashOf(files.stream(name)),
      ];
      const current = latest.manifest.files[path]?.sha256;
      for (
        let number = latest.number - 1;
        current && current !== hash && number > oldest;
        number--
      ) {
        if ((await problems.version(key, number)).manifest.files[path]?.sha256 !== hash) continue;
        superseded.push(name);
        break;
      }
    }
    return superseded;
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
