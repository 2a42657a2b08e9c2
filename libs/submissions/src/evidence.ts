import { hasCode } from '#libs/errors';
import { readSource, select, solutionLimits, stripComments } from '#libs/judge';
import type { Grants } from '#libs/projects';
import type {
  JudgeJob,
  NumberedJudgement,
  ProgramLimits,
  Store,
  Submission,
  TestResult,
} from '#libs/store';
import { type Excerpt, readExcerpt, readExcerptAround } from '#libs/text';
import { selectionOf } from './selection.js';
import { isOpen } from './view.js';

export interface TestEvidence {
  /** Each is null where the file was not made, or is no longer kept. */
  input: Excerpt | null;
  /** The solution's own. */
  output: Excerpt | null;
  /** What was compared, and with what, around the first difference. */
  compared: Excerpt | null;
  expected: Excerpt | null;
}

/** What explains a result. */
export interface Evidence {
  limits: ProgramLimits;
  /** How many tests a right solution would have run. */
  total: number;
  /** The source's name in the compiler's messages. */
  mainFile: string;
  code: string;
  filtered: boolean;
  /** What decides whether an output is right. */
  judgedBy: 'comparison' | 'validator' | 'interaction';
  /** Whether the viewer may see every test. */
  showsAll: boolean;
  /** By name, and only of tests that the viewer may see. */
  tests: Map<string, TestEvidence>;
}

const HEAD_LINES = 200;
const PASSED_SAMPLES_SHOWN = 10;
const OTHER_FAILURES_SHOWN = 10;

async function excerptOf(source: AsyncIterable<Buffer>, line?: number): Promise<Excerpt | null> {
  try {
    if (line === undefined) return await readExcerpt(source, 1, HEAD_LINES);
    return await readExcerptAround(source, line);
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return null;
    throw error;
  }
}

export async function gatherEvidence(
  store: Store,
  { kind, submission, may }: { kind: JudgeJob['kind']; submission: Submission; may: Grants },
  { number, version, result }: NumberedJudgement,
): Promise<Evidence> {
  const submissions = store.of(kind);
  const problem = await store.problems.version(submission, version);
  const { manifest } = problem;
  const source = readSource(submission.fileName, await submissions.source(submission));
  const selected = select(manifest, selectionOf(submission)).tests;
  const { comparison } = manifest;
  const isCompared = comparison.kind !== 'validator';
  const isInteractive = !isCompared && comparison.interactive && submission.trial !== 'input';
  // Even a sample's input is the validator's secret there, and no solution is given it.
  const showsInput = !isInteractive || may('pull-all') || may('first-failed');

  async function evidenceOf({ name, difference }: TestResult): Promise<TestEvidence> {
    const made = (extension: string): AsyncIterable<Buffer> =>
      submissions.output(submission, number, `${name}.${extension}`);
    const test = selected.find((candidate) => candidate.name === name);
    const inputs = {
      program: () => made('sin'),
      copy: () => problem.stream(test?.input ?? ''),
      'strip-comments': () => stripComments(inputs.copy()),
    };
    const input = test ? inputs[manifest.generator.kind] : () => submissions.input(submission);
    return {
      input: showsInput ? await excerptOf(input()) : null,
      output: await excerptOf(made('sout')),
      compared: difference ? await excerptOf(made('fout'), difference.output.line) : null,
      // A validator's answer file may hold anything.
      expected:
        test && isCompared
          ? await excerptOf(problem.stream(test.answer), difference?.test.line)
          : null,
    };
  }

  const open = result.tests.filter((test) => isOpen(test, result, may));
  const shown = [
    ...open
      .filter(({ sample, verdict }) => sample && verdict === 'AC')
      .slice(0, PASSED_SAMPLES_SHOWN),
    ...open.filter(({ name }) => name === result.firstFailed),
    ...open
      .filter(({ name, verdict }) => verdict !== 'AC' && name !== result.firstFailed)
      .slice(0, OTHER_FAILURES_SHOWN),
  ];
  return {
    limits: solutionLimits(manifest, source.language),
    total: selected.length,
    mainFile: (source.language.prepare?.(source) ?? source).name,
    code: source.text,
    filtered: manifest.filter.kind === 'program',
    judgedBy: isCompared ? 'comparison' : isInteractive ? 'interaction' : 'validator',
    showsAll: may('pull-all'),
    tests: new Map(
      await Promise.all(shown.map(async (test) => [test.name, await evidenceOf(test)] as const)),
    ),
  };
}
