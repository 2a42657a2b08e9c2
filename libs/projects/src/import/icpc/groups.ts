import type { Group } from '#libs/store';
import type { Folder } from './test-data.js';

/** The name of the group that stands for data/ itself. */
const ROOT_GROUP = 'data';

const groupName = ({ name }: Folder): string => name || ROOT_GROUP;

export const sum = (values: number[]): number => values.reduce((all, one) => all + one, 0);

/** Without the dust that sums of thirds and tenths leave. Null for no bound. */
export const pointsOf = (most: number): number | null =>
  Number.isFinite(most) ? Number(most.toPrecision(12)) : null;

export function group(folder: Folder, parent: Folder | null, settings: Partial<Group>): Group {
  return {
    name: groupName(folder),
    parent: parent && groupName(parent),
    points: 0,
    acceptPoints: 0,
    rejectPoints: 0,
    aggregation: 'sum',
    stopAtFailure: false,
    passesIfAny: false,
    counts: true,
    requires: [],
    ...settings,
  };
}

/** The most that members worth these can earn together. */
export function mostOf(aggregation: Group['aggregation'], worths: number[]): number {
  if (worths.length === 0) return 0;
  if (aggregation === 'min') return worths.reduce((a, b) => Math.min(a, b));
  if (aggregation === 'max') return worths.reduce((a, b) => Math.max(a, b));
  return sum(worths) / (aggregation === 'average' ? worths.length : 1);
}
