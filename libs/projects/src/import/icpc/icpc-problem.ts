import { basename, resolve } from 'node:path';
import { applyOptions, parseOptions } from '#libs/problems';
import type { Group, Manifest, Test } from '#libs/store';
import type { ReadProblem } from '../epm-problem.js';
import { checkComparison, readComparison } from './comparison.js';
import { currentGroups } from './current-groups.js';
import { hasLegacyGrading, legacyGroups } from './legacy-groups.js';
import { readLimits } from './limits.js';
import { type Metadata, readMetadata } from './metadata.js';
import { PackageFiles, refuse } from './package-files.js';
import { readStatement } from './statement.js';
import { type Case, casesIn, type Folder, readTestData } from './test-data.js';

/** Code for a language that EPM has not changes no verdict. */
const INCLUDED = /^include\/(default|c|cgmp|cpp\w*|java\w*|python\w*|lisp)\/|^include\/[^/]+$/;
/** Where one of these stands in for a sample, the sample itself is not for students' eyes. */
const STAND_INS = ['interaction', 'in.statement', 'ans.statement', 'out'];

/** Reads and checks an ICPC problem package. `boundary` is the directory that is being imported. */
export async function readIcpcProblem(directory: string, boundary: string): Promise<ReadProblem> {
  const files = await PackageFiles.read(directory, boundary);
  const metadata = await readMetadata(files);
  refuseUnsupported(files);
  await leaveOutBinaries(files);
  const comparison = readComparison(files, metadata);
  const data = await readTestData(files, metadata);
  checkComparison(comparison, casesIn(data));
  const groups = groupsOf(data, metadata, comparison);
  const groupNames = new Set(groups.map(({ name }) => name));
  const tests = casesIn(data).map((test) => testOf(test, groupNames, files, metadata));
  const { statement, title } = await readStatement(files, metadata);

  const name = basename(resolve(directory));
  const manifest: ReadProblem['manifest'] = {
    origin: 'icpc',
    title: title ?? name,
    statement,
    tests,
    runs: [],
    submit: { runs: [], tests: tests.map((test) => test.name) },
    groups,
    ...(await readLimits(files, metadata)),
    ...(metadata.constants && { constants: metadata.constants }),
    // Contests run Java without its assertions.
    flags: { ...applyOptions(parseOptions()).flags, java: [] },
    generator: { kind: 'copy' },
    filter: { kind: 'copy' },
    comparison,
  };
  const { warnings, skipped } = files;
  return { name, manifest, files: files.forVersion(), warnings, skipped };
}

function refuseUnsupported(files: PackageFiles): void {
  const included = files.under('include').find((path) => INCLUDED.test(path));
  if (included) refuse(included, 'EPM cannot add included files to a solution');
  const [staticValidator] = files.under('static_validator');
  if (staticValidator) refuse(staticValidator, 'EPM cannot run a static validator');
}

async function leaveOutBinaries(files: PackageFiles): Promise<void> {
  for (const path of files.under('submissions')) {
    const start = await files.start(path);
    const isUtf16 = /^(fffe|feff)/.test(start.toString('hex', 0, 2));
    if (start.includes(0) && !isUtf16) files.leaveOut(path, 'a binary file among the solutions');
  }
}

function groupsOf(data: Folder, metadata: Metadata, comparison: Manifest['comparison']): Group[] {
  if (!metadata.isScoring) return [];
  const scores = comparison.kind === 'validator' && comparison.scores;
  const isLegacy = metadata.isLegacy || hasLegacyGrading(data);
  return isLegacy ? legacyGroups(data, scores) : currentGroups(data, scores);
}

function testOf(
  { name, args }: Case,
  groups: ReadonlySet<string>,
  files: PackageFiles,
  { isInteractive }: Metadata,
): Test {
  const folders = name.split('/').map((_, depth, parts) => parts.slice(0, depth).join('/'));
  const isHidden = isInteractive || STAND_INS.some((type) => files.has(`data/${name}.${type}`));
  return {
    name,
    sample: name.startsWith('sample/') && !isHidden,
    input: `data/${name}.in`,
    answer: `data/${name}.ans`,
    group: folders.findLast((folder) => groups.has(folder)) ?? null,
    ...(args.words.length > 0 && { args: args.words }),
  };
}
