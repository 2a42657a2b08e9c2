import { posix } from 'node:path';
import { Refusal } from '#libs/errors';
import { MAX_SOURCE_BYTES, readSource, type Source, sourceTooLarge } from '#libs/judge';
import type { Expectation, ProblemVersion } from '#libs/store';
import { withConstants } from '#libs/text';
import { type Candidate, findCandidates, notOurs, type Skipped } from './candidates.js';
import { expectationInSource } from './expectations.js';
import { isPython2 } from './python2.js';
import {
  type Override,
  overridesFor,
  parseOverrides,
  SUBMISSIONS_YAML,
  withOverrides,
} from './submissions-yaml.js';

type Files = Pick<ProblemVersion, 'manifest' | 'read'>;

export interface OwnSolution {
  path: string;
  source: Source;
  expectation: Expectation | null;
  /** Whether it is timed, where the problem states no time limit. */
  setsLimit: boolean;
}

export interface OwnSolutions {
  solutions: OwnSolution[];
  skipped: Skipped[];
}

export const MAX_SOLUTIONS = 200;

function readSmall(problem: Files, path: string): Promise<Buffer> {
  const bytes = problem.manifest.files[path]?.bytes ?? 0;
  if (bytes > MAX_SOURCE_BYTES) throw sourceTooLarge(posix.basename(path));
  return problem.read(path);
}

async function readSolution(
  problem: Files,
  candidate: Candidate,
  all: Override[],
): Promise<OwnSolution> {
  const { path, file } = candidate;
  const overrides = overridesFor(all, path);
  const written = readSource(file, await readSmall(problem, file));
  const text = withConstants(written.text, problem.manifest.constants);
  const declared = overrides.findLast(({ language }) => language)?.language;
  if (written.language.id === 'python' && (declared ? declared === 'python2' : isPython2(text)))
    throw new Refusal('invalid', notOurs('Python 2'));

  const expectation =
    expectationInSource(text) ?? withOverrides(candidate.expectation, path, overrides);
  const uses = overrides.map((entry) => entry.use_for_time_limit);
  const mustPass = expectation?.permitted.every((verdict) => verdict === 'AC') ?? false;
  const setsLimit = uses.includes('lower') || (mustPass && !uses.includes(false));
  // Read again, since the constants may have made it too large.
  return { path, source: readSource(file, Buffer.from(text)), expectation, setsLimit };
}

/** Reads a version's own solutions. A file that cannot be used is skipped, with the reason. */
export async function readOwnSolutions(problem: Files, name: string): Promise<OwnSolutions> {
  const found: OwnSolutions = { solutions: [], skipped: [] };
  async function unlessRefused<T>(path: string, read: () => Promise<T>): Promise<T | null> {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      found.skipped.push({ path, reason: error.message.replace(`${path}: `, '') });
      return null;
    }
  }

  const overrides =
    SUBMISSIONS_YAML in problem.manifest.files
      ? await unlessRefused(SUBMISSIONS_YAML, async () =>
          parseOverrides(await readSmall(problem, SUBMISSIONS_YAML)),
        )
      : null;
  for (const candidate of findCandidates(problem.manifest, name)) {
    const { path } = candidate;
    if ('reason' in candidate) found.skipped.push(candidate);
    else if (found.solutions.length === MAX_SOLUTIONS)
      found.skipped.push({ path, reason: `Only ${MAX_SOLUTIONS} solutions are judged.` });
    else {
      const solution = await unlessRefused(path, () =>
        readSolution(problem, candidate, overrides ?? []),
      );
      if (solution) found.solutions.push(solution);
    }
  }
  return found;
}
