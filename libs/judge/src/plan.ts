import { basename } from 'node:path';
import { Refusal } from '#libs/errors';
import type { Sandbox } from '#libs/sandbox';
import type { Group, Helper, Manifest, ProblemVersion, Result, Test } from '#libs/store';
import { decodeText } from '#libs/text';
import type { Compiler } from './compiler.js';
import type { Program } from './program.js';
import { readSource, type Source } from './source.js';
import { buildValidator, type ValidatorProgram } from './validator/build.js';

/** A result, less where it was made. */
export type Finding = Omit<Result, 'sandbox'>;

/** Everything needed to run a solution on a problem's tests. */
export interface Plan {
  problem: ProblemVersion;
  /** The names of the runs that the tests come from. */
  runs: string[];
  tests: Test[];
  /** Empty unless this run gives points. */
  groups: Group[];
  solution: Program;
  generator: Program | null;
  filter: Program | null;
  validators: ValidatorProgram[];
  /** What the compiler said of the solution. */
  message: string;
}

export type Planning = { plan: Plan } | { finding: Finding };

export function judgeError(message: string, detail?: string): Finding {
  return { verdict: 'JE', score: 'Judge Error', firstFailed: null, message, detail, tests: [] };
}

/** A named run, a plain submit, the samples, or an input of the account's own. */
export type Selection = { run: string } | 'submit' | 'samples' | 'input';

export function select(manifest: Manifest, selection: Selection): Pick<Plan, 'runs' | 'tests'> {
  if (selection === 'input') return { runs: [], tests: [] };
  if (selection === 'samples')
    return { runs: [], tests: manifest.tests.filter(({ sample }) => sample) };
  const runs = selection === 'submit' ? manifest.submit.runs : [selection.run];
  const listed =
    selection === 'submit'
      ? manifest.submit
      : manifest.runs.find(({ name }) => name === selection.run);
  const byName = new Map(manifest.tests.map((test) => [test.name, test]));
  return { runs, tests: (listed?.tests ?? []).flatMap((name) => byName.get(name) ?? []) };
}

/** Only a run of all that a submit runs gives points. */
function groupsOf({ groups, submit }: Manifest, selection: Selection, tests: Test[]): Group[] {
  if (selection === 'samples' || selection === 'input') return [];
  const names = new Set(tests.map(({ name }) => name));
  return submit.tests.every((name) => names.has(name)) ? groups : [];
}

/** Compiles the solution and the problem's own programs. A finding ends the judging here. */
export async function makePlan(
  sandbox: Sandbox,
  compiler: Compiler,
  request: { problem: ProblemVersion; source: Source; selection: Selection },
): Promise<Planning> {
  const { problem, source, selection } = request;
  const { manifest } = problem;
  const { runs, tests } = select(manifest, selection);
  if (tests.length === 0 && selection !== 'input') {
    const what = typeof selection === 'object' ? `${selection.run}.run` : 'The problem';
    return { finding: judgeError(`${what} has no tests.`) };
  }
  const groups = groupsOf(manifest, selection, tests);

  const solution = await compiler.compile(sandbox, {
    role: 'solution',
    source,
    flags: manifest.flags,
  });
  const { message } = solution;
  if (!solution.ok) {
    const points = groups[0] && { points: 0, maxPoints: groups[0].points ?? undefined };
    return {
      finding: {
        verdict: 'CE',
        score: 'Compile Error',
        firstFailed: null,
        message,
        tests: [],
        ...points,
      },
    };
  }

  const plan: Plan = {
    problem,
    runs,
    tests,
    groups,
    message,
    solution: solution.program,
    generator: null,
    filter: null,
    validators: [],
  };
  // An account's own input never meets the generator, which could be asked for a hidden test.
  if (selection === 'input') return { plan };
  for (const part of ['generator', 'filter'] as const) {
    const helper = manifest[part];
    if (helper.kind !== 'program') continue;
    const compiled = await compileHelper(sandbox, compiler, problem, helper);
    if (!compiled.ok) {
      const cause = `The ${part} ${basename(helper.program.main)} does not compile.`;
      return { finding: judgeError(cause, compiled.message) };
    }
    plan[part] = compiled.program;
  }
  const { comparison } = manifest;
  if (comparison.kind !== 'validator') return { plan };
  if (comparison.validators.length === 0)
    return { finding: judgeError('The problem has no validator.') };
  for (const validator of comparison.validators) {
    const built = await buildValidator(sandbox, compiler, problem, validator);
    if (!built.ok) return { finding: judgeError('The validator cannot be built.', built.message) };
    plan.validators.push(built.program);
  }
  return { plan };
}

async function compileHelper(
  sandbox: Sandbox,
  compiler: Compiler,
  problem: ProblemVersion,
  { program }: Helper,
): Promise<{ ok: true; program: Program } | { ok: false; message: string }> {
  try {
    const source = readSource(program.main, await problem.read(program.main));
    const support = await Promise.all(
      program.support.map(async (path) => ({
        name: basename(path),
        text: decodeText(await problem.read(path), path).text,
      })),
    );
    const { flags } = problem.manifest;
    return await compiler.compile(sandbox, { role: 'judge', source, support, flags });
  } catch (error) {
    if (error instanceof Refusal) return { ok: false, message: error.message };
    throw error;
  }
}
