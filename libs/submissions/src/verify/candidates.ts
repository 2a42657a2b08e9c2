import { posix } from 'node:path';
import { languageOfFile } from '#libs/judge';
import type { Expectation, Manifest } from '#libs/store';
import { ACCEPTED, expectationOfFolder, expectationOfPrefix } from './expectations.js';

export const SUBMISSIONS = 'submissions/';

export interface Skipped {
  path: string;
  reason: string;
}

/** A solution, as far as the names of a problem's files tell. */
export interface Candidate {
  /** Of its file or its directory. */
  path: string;
  /** Its source. */
  file: string;
  expectation: Expectation | null;
}

type Listing = Pick<Manifest, 'origin' | 'tests'> & { files: Record<string, unknown> };

const OTHER_LANGUAGES = new Map(
  Object.entries({
    ...{ cs: 'C#', d: 'D', go: 'Go', hs: 'Haskell', jl: 'Julia', js: 'JavaScript', kt: 'Kotlin' },
    ...{ ml: 'OCaml', pas: 'Pascal', php: 'PHP', pl: 'Perl or Prolog', py2: 'Python 2' },
    ...{ rb: 'Ruby', rs: 'Rust', scala: 'Scala', sh: 'shell', swift: 'Swift', ts: 'TypeScript' },
  }),
);
const HEADER = /\.(h|hh|hpp|hxx)$/i;
const CLUTTER = /(^|\/)(\.|__pycache__\/|__MACOSX\/)|~$/;
const HELPER = /^(generate|filter|display|monitor)-/;

export const notOurs = (language: string): string => `EPM does not judge ${language}.`;

function otherLanguageOf(file: string): string | undefined {
  return OTHER_LANGUAGES.get(posix.extname(file).slice(1).toLowerCase());
}

function candidateOf(
  path: string,
  files: string[],
  expectation: Expectation | null,
): Candidate | Skipped {
  const [file, ...others] = files.filter((name) => languageOfFile(name));
  const foreign = files.map(otherLanguageOf).find(Boolean);
  if (foreign) return { path, reason: notOurs(foreign) };
  if (!file) return { path, reason: 'It is not a source in a language that EPM knows.' };
  if (others.length > 0 || files.some((name) => HEADER.test(name)))
    return { path, reason: 'It has several source files, and a submission is one file.' };
  if (files.includes(`${path}/build`) || files.includes(`${path}/run`))
    return { path, reason: 'It has a build or run script, and a submission is one file.' };
  return { path, file, expectation };
}

function inPackage(paths: string[]): (Candidate | Skipped)[] {
  const programs = new Map<string, string[]>();
  for (const file of paths) {
    const parts = file.split('/');
    if (!file.startsWith(SUBMISSIONS) || (parts.length < 3 && !languageOfFile(file))) continue;
    const path = parts.slice(0, 3).join('/');
    programs.set(path, [...(programs.get(path) ?? []), file]);
  }
  return [...programs].map(([path, files]) =>
    candidateOf(path, files, expectationOfFolder(path.split('/')[1] ?? '')),
  );
}

function inDirectory(paths: string[], names: string[]): (Candidate | Skipped)[] {
  const programs = paths.filter(
    (path) => (languageOfFile(path) ?? otherLanguageOf(path)) && !HELPER.test(posix.basename(path)),
  );
  // A working directory keeps its sources at the top.
  for (const directory of ['+sources+', '.']) {
    const sources = programs.filter((path) => posix.dirname(path) === directory);
    for (const problem of names) {
      const found = sources.flatMap((path) => {
        const { name } = posix.parse(path);
        if (name === problem) return candidateOf(path, [path], ACCEPTED);
        if (!name.endsWith(`-${problem}`)) return [];
        return candidateOf(path, [path], expectationOfPrefix(name.slice(0, -problem.length - 1)));
      });
      if (found.length > 0) return found;
    }
  }
  return [];
}

/** A problem's own solutions, in the order of their paths. */
export function findCandidates(
  { origin, files, tests }: Listing,
  problem: string,
): (Candidate | Skipped)[] {
  const paths = Object.keys(files)
    .filter((path) => !CLUTTER.test(path))
    .sort();
  if (origin === 'icpc') return inPackage(paths);
  // A problem that was copied or renamed still has its first name in its tests.
  const stems = tests.map(({ name }) => name.replace(/^(\d+-)+/, ''));
  return inDirectory(paths, [...new Set([problem, ...stems])]);
}
