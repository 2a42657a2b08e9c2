import { basename } from 'node:path';
import { languageOfFile } from '#libs/judge';
import { isSafeName, splitName } from '#libs/problems';
import type { Manifest } from '#libs/store';

/** Names in the account's directory, and the paths in the version that they stand for. */
type Names = Map<string, string>;

/**
 * An ICPC test's input is what the solution reads, so it is a .sin. Its answer is no .ftest, which
 * would offer a score by a comparison that is not the problem's. An interactive test is the validator's.
 */
function icpcFiles({ tests, comparison }: Manifest, problem: string, seesAll: boolean): Names {
  if (comparison.kind === 'validator' && comparison.interactive) return new Map();
  const names = tests.flatMap(({ sample, input, answer }, index): [string, string][] => {
    const base = `${sample ? '00' : '01'}-${String(index).padStart(3, '0')}-${problem}`;
    return sample || seesAll
      ? [
          [`${base}.sin`, input],
          [`${base}.ans`, answer],
        ]
      : [];
  });
  return new Map(names);
}

/** Splits a project's files into those that an account may read, and programs that it may only use. */
export function projectFiles(
  manifest: Manifest,
  problem: string,
  seesAll: boolean,
): { visible: Names; sealed: Names } {
  if (manifest.origin === 'icpc')
    return { visible: icpcFiles(manifest, problem, seesAll), sealed: new Map() };
  const { statement, tests, runs, generator, filter } = manifest;
  const paths = Object.keys(manifest.files);
  const samples = tests.filter(({ sample }) => sample);
  const sampleNames = new Set(samples.map(({ name }) => name));
  const open = [
    // A .tex file may hold notes that its reader is not shown.
    ...(statement && !statement.endsWith('.tex') ? [statement] : []),
    ...samples.flatMap(({ input, answer }) => [input, answer]),
    ...runs
      .filter(
        (run) => run.name.startsWith('sample-') && run.tests.every((test) => sampleNames.has(test)),
      )
      .map(({ name }) => `${name}.run`),
  ];
  const readable = seesAll ? paths.filter((path) => !path.endsWith('.optn')) : open;

  const programs = {
    generate: generator.kind === 'program' ? generator.program.main : undefined,
    filter: filter.kind === 'program' ? filter.program.main : undefined,
    display: paths.find(
      (path) => splitName(basename(path)).base === `display-${problem}` && languageOfFile(path),
    ),
  };
  const sealed: Names = new Map();
  for (const [role, path] of Object.entries(programs)) {
    if (path) sealed.set(`${role}-${problem}.${splitName(path).extension}`, path);
  }
  return {
    visible: new Map(
      readable.map((path) => [basename(path), path] as const).filter(([name]) => isSafeName(name)),
    ),
    sealed,
  };
}
