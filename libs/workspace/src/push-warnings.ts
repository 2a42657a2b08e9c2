import { basename } from 'node:path';
import { splitName } from '#libs/problems';
import type { Manifest } from '#libs/store';
import type { FileChange } from './file-changes.js';
import type { FileSet } from './file-set.js';
import { isOutOfDate } from './freshness.js';

const NAMES_SHOWN = 5;

function some(names: readonly string[]): string {
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return names.slice(0, NAMES_SHOWN).join(', ') + more;
}

/** What a push would leave behind although what it was made from changes. A stale answer gives wrong verdicts. */
export function leftBehind(
  changes: readonly FileChange[],
  { tests, statement }: Pick<Manifest, 'tests' | 'statement'>,
): string[] {
  const changed = new Set(changes.map(({ name }) => name));
  const keeping = tests.filter(({ answer }) => !changed.has(answer));
  const inputs = keeping.map(({ input }) => input).filter((input) => changed.has(input));
  const helpers = [...changed]
    .map((path) => basename(path))
    .filter((name) => /^(generate|filter)-/.test(name));
  const tex =
    statement?.endsWith('.pdf') &&
    !changed.has(statement) &&
    [...changed].find((path) => basename(path) === `${splitName(statement).base}.tex`);
  return [
    inputs.length > 0 &&
      `${some(inputs)} would change, but keep the old expected output. Make each .ftest again, unless it is still right.`,
    helpers.length > 0 &&
      keeping.length > 0 &&
      `${some(helpers)} would change, but not every expected output. Verify the problem afterwards.`,
    tex && `${basename(tex)} would change, but students read ${statement}. Make that again first.`,
  ].filter((warning) => typeof warning === 'string');
}

/** Of the account's own made files that go along. */
export async function outOfDate(files: FileSet, given: readonly string[]): Promise<string[]> {
  const stale = [];
  for (const name of given)
    if (files.makefiles.has(name) && (await isOutOfDate(files, name))) stale.push(name);
  return stale.length > 0
    ? [
        `Made from files that have changed since: ${some(stale)}. Make each again, unless it is still right.`,
      ]
    : [];
}
