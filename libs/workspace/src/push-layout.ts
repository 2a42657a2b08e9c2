import { basename } from 'node:path';
import { languageOfFile } from '#libs/judge';
import { kindOf, splitName } from '#libs/problems';
import type { FileSet } from './file-set.js';

/** Of the files that are made, only answers and PDFs cannot be made again by a judge. */
const MADE_AND_KEPT = ['ftest', 'pdf'];
const AMONG_SOURCES = ['tex', 'disp', 'txt'];

/** The account's own files that belong in a project's problem. */
export function pushableFiles({ files, makefiles }: FileSet): string[] {
  return [...files.values()]
    .filter(
      ({ name, origin }) =>
        origin === 'own' &&
        (makefiles.has(name) ? MADE_AND_KEPT.includes(splitName(name).extension) : kindOf(name)),
    )
    .map(({ name }) => name);
}

/** Where a file goes in a problem directory as exchanged: in its namesake's place, if it has one. */
export function pathInProblem(name: string, paths: readonly string[]): string {
  const isSource = languageOfFile(name) ?? AMONG_SOURCES.includes(splitName(name).extension);
  return (
    paths.findLast((path) => basename(path) === name) ?? (isSource ? `+sources+/${name}` : name)
  );
}

/** A solution is copied and not moved: its author goes on working with it. */
export function isSolution(name: string): boolean {
  return !!languageOfFile(name) && !/^(generate|filter|display)-/.test(name);
}
