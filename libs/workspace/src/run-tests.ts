import { Refusal } from '#libs/errors';
import { parseRunFile, splitName } from '#libs/problems';
import type { FileSet } from './file-set.js';

/** The tests of one of a directory's .run files. Refuses a run that could not reach every score. */
export async function testsOfRun(files: FileSet, runFile: string): Promise<string[]> {
  if (splitName(runFile).extension !== 'run')
    throw new Refusal('invalid', `${runFile} is not a .run file.`);
  const tests = parseRunFile(await files.read(runFile), runFile, new Set(files.files.keys()));
  if (tests.length === 0) throw new Refusal('invalid', `${runFile} lists no tests.`);
  for (const test of tests) files.planner.plan(`${test}.score`);
  return tests;
}
