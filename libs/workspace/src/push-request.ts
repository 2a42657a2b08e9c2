import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import { stemOf } from '#libs/projects';
import type { ProblemKey, ProblemVersion } from '#libs/store';
import { pushableFiles } from './push-layout.js';
import type { Workspace } from './workspaces.js';

export interface PushRequest {
  /** For a problem that has no parent. One that has goes to its parent. */
  project: Name | null;
  /** Gives a new problem a rule that holds it back from those to whom its project is open. */
  isClosed?: boolean;
  /** To move single files: the account's to the project, and the project's to the account. */
  move?: { give: string[]; take: string[] };
}

export function targetOf({ key }: Workspace, request: PushRequest): ProblemKey {
  const project = key.project ?? request.project;
  if (!project) throw new Refusal('invalid', `Choose the project to push ${key.problem} to.`);
  return { project, problem: key.problem };
}

export function chosenFiles(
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

/** Refuses a parent that a workspace's files cannot be laid over. */
export function requireEditable(
  { project, problem }: ProblemKey,
  latest: ProblemVersion | null,
): void {
  if (!latest)
    throw new Refusal(
      'invalid',
      `${project} no longer has ${problem}. Change the workspace's parent first.`,
    );
  const { origin, files } = latest.manifest;
  if (origin === 'icpc')
    throw new Refusal(
      'invalid',
      `${problem} is an ICPC package. To change it, import the package again.`,
    );
  const stem = stemOf(problem, Object.keys(files));
  if (stem === problem) return;
  throw new Refusal(
    'invalid',
    `The files of ${problem} are named for ${stem}, so yours would not go with them. To change it, import it again.`,
  );
}
