import type { Group } from '#libs/store';
import { group, mostOf, pointsOf, sum } from './groups.js';
import { refuse } from './package-files.js';
import { casesIn, type Folder, isFolder } from './test-data.js';

const SECRET_POINTS = 100;

function declaredPoints({ settings }: Folder): number | undefined {
  const score = settings.max_score ?? settings.scoring?.score;
  return score === 'unbounded' ? Infinity : score;
}

/** A folder is a group where it has a file of settings. Samples are run, and earn nothing. */
export function currentGroups(root: Folder, validatorScores: boolean): Group[] {
  const [sample, secret] = ['sample', 'secret'].map((name) =>
    root.members.filter(isFolder).find((member) => member.name === name),
  );
  if (!secret) refuse('data/secret', 'a scoring problem needs tests there');
  const earlier = sample ? [group(sample, root, { aggregation: 'pass-fail', counts: false })] : [];
  const points = declaredPoints(secret) ?? SECRET_POINTS;
  const most = add(secret, root, points, { groups: earlier, validatorScores });
  return [group(root, null, { points: pointsOf(most) }), ...earlier];
}

/** Appends the groups of a folder that may earn `points`, and gives the most that it can earn. */
function add(
  folder: Folder,
  parent: Folder,
  points: number,
  context: { groups: Group[]; validatorScores: boolean },
): number {
  const { settings, name } = folder;
  const file = folder.file ?? `data/${name}`;
  const aggregation =
    settings.score_aggregation ??
    settings.scoring?.aggregation ??
    (name === 'secret' ? 'sum' : 'pass-fail');
  const subgroups = folder.members.filter(isFolder).filter((member) => member.file !== null);
  const tests = casesIn(folder).length - subgroups.flatMap(casesIn).length;
  const isScored = context.validatorScores && aggregation !== 'pass-fail';
  if (points === Infinity && (aggregation === 'pass-fail' || (tests > 0 && !isScored)))
    refuse(file, 'max_score must be a number, since no validator scores these tests');

  // As in the drafts, members that declare no points share what the others leave.
  const declared = subgroups.flatMap((member) => declaredPoints(member) ?? []);
  const sharers = tests + subgroups.length - declared.length;
  const left = points === Infinity ? points : Math.max(0, points - sum(declared));
  const share = aggregation === 'min' ? points : left / Math.max(1, sharers);
  const own = group(folder, parent, {
    acceptPoints: Number.isFinite(share) ? share : 0,
    aggregation,
    // A subgroup that fails may still score, and a later one score less.
    stopAtFailure: aggregation === 'pass-fail' || (aggregation === 'min' && subgroups.length === 0),
    requires: requirements(folder, context.groups),
  });
  context.groups.push(own);

  const worths = [
    ...Array<number>(tests).fill(share),
    ...subgroups.map((member) => add(member, folder, declaredPoints(member) ?? share, context)),
  ];
  const most = aggregation === 'pass-fail' ? points : mostOf(aggregation, worths);
  own.points = pointsOf(most);
  if ((own.points ?? Infinity) > points + 1e-6)
    refuse(file, `its groups are worth ${own.points ?? 'unbounded'} points, but it only ${points}`);
  return most;
}

function requirements({ settings, file, name }: Folder, earlier: Group[]): string[] {
  return (settings.require_pass ?? settings.scoring?.require_pass ?? []).flatMap((wanted) => {
    const found = earlier.find((known) => [wanted, `secret/${wanted}`].includes(known.name));
    if (found && !name.startsWith(`${found.name}/`)) return found.name;
    // With no samples, all of them pass.
    if (wanted === 'sample') return [];
    return refuse(file ?? name, `require_pass names ${wanted}, which is no earlier group`);
  });
}
