/*
 * The order in which a live site is copied. The site writes a thing before whatever names it, so
 * a copy takes what names it first: then all that a copied record names is there to be copied.
 * A job is the other way round, removed once its result exists, and so it too is taken first.
 */

/** Stands for every name that no other stage of its directory takes. */
const REST = Symbol('rest');
type Stage = string | RegExp | typeof REST;

const SCOPE_FILES = /\.perm$|^\+blocked\+$/;

/** A directory is listed afresh for each stage. A stage that is repeated takes what has come since. */
const ORDERS: [directory: RegExp, stages: Stage[]][] = [
  [/^$/, ['+site+', 'jobs', 'failures', 'solutions', 'accounts', REST, 'projects', 'admin']],
  [/^solutions$/, [REST, '+ids+']],
  // A rejudge is decided before its candidates move into their submissions, and ends after that.
  [/^solutions\/[^/+]+$/, ['+candidates+', REST, '+rejudges+']],
  // A workspace that gets another parent is renamed.
  [/^accounts\/[^/]+$/, [REST, REST, REST]],
  // A make's files move from its result into the workspace, and a file is saved before it is committed.
  [/^accounts\/[^/]+\/[^/]+$/, ['+work+', '+run+', '+git+', REST]],
  [/^accounts\/[^/]+\/[^/]+\/\+git\+$/, ['refs', REST, 'objects']],
  // Packing writes the new pack before it removes loose objects and older packs.
  [/\/\+git\+\/objects$/, [REST, 'pack']],
  [/\/\+git\+\/objects\/pack$/, [REST, REST, REST]],
  // Denials are written before the version that they guard, and cleared after its removal.
  [/^projects(\/[^/+]+)?$/, ['+plan+', REST, SCOPE_FILES, '+removed+']],
  [
    /^projects(\/[^/+]+){2}$/,
    ['+statistics+', '+verified+', '+measured+', '+versions+', REST, '+removed+'],
  ],
  [/^projects\/[^/]+\/\+plan\+$/, ['+bundles+', REST]],
  [/^projects(\/[^/]+){2}\/\+verified\+$/, ['+records+', REST]],
  [/^projects(\/[^/]+){2}\/\+statistics\+$/, ['snapshot', REST]],
  [/^admin$/, [REST, 'teams', 'users', 'email', 'owners', 'names']],
];

const LEFT_OUT = [
  /^(cache|\+staging\+|\+restoring\+|\+backup\+|lost\+found|\.snapshots?|\.zfs)$/,
  // Unsent mail holds confirmation numbers, and would be stale by the time of a restore.
  /^admin\/mail$/,
  // It is made again from the submissions, and so agrees with those that were copied.
  /^solutions\/[^/]+\/\+ledger\+$/,
  // A repository that is being made, and git's locks and unfinished files.
  /^accounts\/[^/]+\/[^/]+\/\.\+git\+\.\w+$/,
  /^accounts\/[^/]+\/[^/]+\/\+git\+\/(scratch\/.*|.*\.lock|objects\/(.*\/)?(tmp_|\.tmp-)[^/]*)$/,
  // NFS shows a removed file that is still open under such a name.
  /(^|\/)\.nfs[0-9a-f]{8,}$/,
];

const takes = (stage: Stage, name: string): boolean =>
  stage instanceof RegExp ? stage.test(name) : stage === name;

/** For each stage of copying a directory, which of its names that stage takes. */
export function stagesOf(directory: string): ((name: string) => boolean)[] {
  const stages = ORDERS.find(([pattern]) => pattern.test(directory))?.[1] ?? [REST];
  return stages.map((stage) =>
    stage === REST
      ? (name) => !stages.some((other) => takes(other, name))
      : (name) => takes(stage, name),
  );
}

/** Whether a directory's entries are numbered in the order of their making, and none may be skipped. */
export function isSequence(directory: string): boolean {
  return /^projects\/[^/]+\/\+plan\+$|^solutions\/[^/]+\/\+rejudges\+$/.test(directory);
}

export function isLeftOut(path: string): boolean {
  return LEFT_OUT.some((pattern) => pattern.test(path));
}

const JOB_ENDINGS: [holder: RegExp, ending: string][] = [
  [/^solutions(\/[^/+]+){3}$|\/\+(trials|verified)\+$/, '1'],
  [/\/\+work\+$/, 'make'],
  [/\/\+run\+$/, 'run'],
];

/** The record of the job that is to finish a submission, a make or a run, given its directory. */
export function jobOf(directory: string): string | null {
  const [, holder = '', id = ''] = /^(.*)\/([0-9a-f]{32})$/.exec(directory) ?? [];
  const ending = JOB_ENDINGS.find(([pattern]) => pattern.test(holder))?.[1];
  return ending ? `jobs/${id}-${ending}` : null;
}
