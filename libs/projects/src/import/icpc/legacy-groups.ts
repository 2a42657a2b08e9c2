import type { Group } from '#libs/store';
import { group, mostOf, pointsOf } from './groups.js';
import { refuse } from './package-files.js';
import { type Case, type Folder, isFolder, type Settings } from './test-data.js';

const AGGREGATIONS = new Map<string, Group['aggregation']>([
  ['sum', 'sum'],
  ['avg', 'average'],
  ['min', 'min'],
  ['max', 'max'],
]);
const OTHER_FLAGS = [
  ...['worst_error', 'first_error', 'always_accept', 'ignore_sample', 'accept_if_any_accepted'],
];
const KEYS = ['on_reject', 'grader_flags', 'accept_score', 'reject_score', 'range'] as const;

/** Some packages have a new version number and still grade in the old way. */
export function hasLegacyGrading(folder: Folder): boolean {
  return (
    KEYS.some((key) => folder.settings[key] !== undefined) ||
    folder.members.filter(isFolder).some(hasLegacyGrading)
  );
}

function check({ file, settings }: Folder): void {
  const { grader_flags: flags = [], range } = settings;
  const odd = flags.find((flag) => !AGGREGATIONS.has(flag) && !OTHER_FLAGS.includes(flag));
  if (odd) refuse(file ?? '', `grader_flags has "${odd}", which the default grader does not know`);
  if (range && (range.length !== 2 || Number.isNaN(upperBound(range))))
    refuse(file ?? '', 'range must be two numbers');
}

function upperBound([, upper = 'inf']: string[] = []): number {
  return /^\+?inf(inity)?$/i.test(upper) ? Infinity : Number(upper);
}

/** Every folder is a group, and takes each setting from the nearest testdata.yaml that has it. */
export function legacyGroups(
  folder: Folder,
  validatorScores: boolean,
  parent: Folder | null = null,
  inherited: Settings = {},
): [Group, ...Group[]] {
  check(folder);
  const settings = { ...inherited, ...folder.settings };
  const { grader_flags: flags = [], accept_score: acceptPoints = 1 } = settings;
  const aggregation = flags.flatMap((flag) => AGGREGATIONS.get(flag) ?? []).at(-1) ?? 'sum';
  const subtrees = folder.members
    .filter(isFolder)
    .map((member) => legacyGroups(member, validatorScores, folder, settings));
  const children = subtrees.map(([child]) => child);
  const stopAtFailure = stops(folder, settings);

  const [sample, secret] = children;
  if (!parent && flags.includes('ignore_sample') && sample && secret) {
    sample.counts = false;
    if (stopAtFailure) secret.requires = [sample.name];
  }
  const testWorth = validatorScores ? Infinity : acceptPoints;
  const most = mostOf(aggregation, [
    ...folder.members.filter((member) => !isFolder(member)).map(() => testWorth),
    ...children.filter(({ counts }) => counts).map(({ points }) => points ?? Infinity),
  ]);
  const own = group(folder, parent, {
    points: pointsOf(validatorScores ? Math.min(most, upperBound(settings.range)) : most),
    acceptPoints,
    rejectPoints: settings.reject_score ?? 0,
    aggregation,
    stopAtFailure,
    passesIfAny: flags.includes('accept_if_any_accepted') || alwaysAccepts(flags),
  });
  return [own, ...subtrees.flat()];
}

const alwaysAccepts = (flags: string[] = []): boolean =>
  flags.findLast((flag) => /_error$|^always_accept$/.test(flag)) === 'always_accept';

/** A subgroup under always_accept never fails, and so stops nothing. */
function stops(folder: Folder, settings: Settings): boolean {
  if (settings.on_reject === 'continue') return false;
  const neverFails = (member: Folder | Case): boolean =>
    isFolder(member) && alwaysAccepts(member.settings.grader_flags ?? settings.grader_flags);
  const leading = folder.members.slice(0, -1);
  const lenient = leading.find(neverFails);
  if (!lenient) return true;
  if (leading.every(neverFails)) return false;
  refuse(
    `data/${lenient.name}`,
    'EPM cannot mix always_accept with groups that stop the judging. Set on_reject: continue',
  );
}
