// Which tests are run, and what they earn. A course yields each test to run, and is told its grade.

import type { Group, Result, Test, TestResult } from '#libs/store';

type GroupResult = NonNullable<Result['groups']>[number];
type Mark = Pick<TestResult, 'verdict' | 'points'>;

export interface Tally {
  /** The test whose verdict is the run's; null where that is AC. */
  failed: string | null;
  points?: number;
  maxPoints?: number;
  groups?: GroupResult[];
}

export type Course = Generator<Test, Tally, Mark>;

/** Every test in order, as far as the first failure. */
export function* plainCourse(tests: readonly Test[]): Course {
  for (const test of tests) {
    if ((yield test).verdict !== 'AC') return { failed: test.name };
  }
  return { failed: null };
}

interface Branch {
  group: Group;
  /** In the order of their first tests. */
  members: (Branch | Test)[];
}

/** How a test or a group did. */
interface Share {
  points: number;
  /** Whether every test in it that counts was run and passed. */
  isPerfect: boolean;
  /** Whether its parent may go on. */
  passed: boolean;
  /** The first failed test that counts. */
  failed: string | null;
}

const NOT_RUN: Share = { points: 0, isPerfect: false, passed: false, failed: null };

const sum = (points: number[]): number => points.reduce((a, b) => a + b, 0);
const AGGREGATIONS = {
  sum,
  average: (points: number[]) => sum(points) / points.length,
  min: (points: number[]) => points.reduce((a, b) => Math.min(a, b)),
  max: (points: number[]) => points.reduce((a, b) => Math.max(a, b)),
};

/** Three thirds of 100 are 100. */
const rounded = (points: number): number => Number(points.toPrecision(12));

/** Groups without a test are left out. A test without a group lies in the root. */
function treeOf(root: Group, groups: readonly Group[], tests: readonly Test[]): Branch {
  const top: Branch = { group: root, members: [] };
  const byName = new Map(groups.map((group) => [group.name, group]));
  const branches = new Map([[root.name, top]]);
  function branchOf(name: string | null): Branch {
    const group = (name === null ? undefined : byName.get(name)) ?? root;
    let branch = branches.get(group.name);
    if (!branch) {
      branches.set(group.name, (branch = { group, members: [] }));
      branchOf(group.parent).members.push(branch);
    }
    return branch;
  }
  for (const test of tests) branchOf(test.group).members.push(test);
  return top;
}

function shareOf(group: Group, shares: readonly Share[]): Share {
  const isPerfect = shares.every((share) => share.isPerfect);
  const allPassed = shares.every(({ passed }) => passed);
  let points = 0;
  if (group.aggregation === 'pass-fail') points = isPerfect ? (group.points ?? 0) : 0;
  else if (shares.length > 0) points = AGGREGATIONS[group.aggregation](shares.map((s) => s.points));
  return {
    points: Math.min(points, group.points ?? Infinity),
    isPerfect,
    passed: allPassed || (group.passesIfAny && shares.some(({ passed }) => passed)),
    failed: shares.find(({ failed }) => failed !== null)?.failed ?? null,
  };
}

/** The tests as their groups direct. The first group is the root. */
export function* groupCourse(groups: readonly [Group, ...Group[]], tests: readonly Test[]): Course {
  const [root] = groups;
  const done = new Map<string, Share>();
  const failures = new Map<string, Mark['verdict']>();

  function* runTest(test: Test, group: Group): Generator<Test, Share, Mark> {
    const { verdict, points = group.acceptPoints } = yield test;
    if (verdict === 'AC') return { points, isPerfect: true, passed: true, failed: null };
    failures.set(test.name, verdict);
    return { ...NOT_RUN, points: group.rejectPoints, failed: test.name };
  }

  function* runGroup({ group, members }: Branch): Generator<Test, Share, Mark> {
    const isBarred = (name: string): boolean => present.has(name) && !done.get(name)?.passed;
    if (group.requires.some(isBarred)) return NOT_RUN;
    const shares: Share[] = [];
    for (const member of members) {
      const isGroup = 'members' in member;
      const share = yield* isGroup ? runGroup(member) : runTest(member, group);
      if (isGroup && !member.group.counts) continue;
      shares.push(share);
      if (!share.passed && group.stopAtFailure) break;
    }
    const share = shareOf(group, shares);
    done.set(group.name, share);
    return share;
  }

  const tree = treeOf(root, groups, tests);
  const below = ({ members }: Branch): Group[] =>
    members.flatMap((member) => ('members' in member ? [member.group, ...below(member)] : []));
  const listed = below(tree);
  const present = new Set(listed.map(({ name }) => name));
  const whole = yield* runGroup(tree);

  // Where samples that do not count barred a group that does, theirs is the only failure.
  const [firstFailure = null] = failures.keys();
  const verdictOf = ({ failed, isPerfect }: Share): GroupResult['verdict'] =>
    isPerfect ? 'AC' : (failures.get(failed ?? '') ?? null);
  return {
    failed: whole.isPerfect ? null : (whole.failed ?? firstFailure),
    points: rounded(whole.points),
    maxPoints: root.points ?? undefined,
    groups: listed.map(({ name, points, counts }) => {
      const share = done.get(name) ?? NOT_RUN;
      const earned = counts && { points: rounded(share.points), maxPoints: points ?? undefined };
      return { name, verdict: verdictOf(share), ...earned };
    }),
  };
}
