import { basename } from 'node:path';
import { Refusal } from '#libs/errors';
import type { Sandbox } from '#libs/sandbox';
import type { Helper, Manifest, ProblemVersion, Result, Test } from '#libs/store';
import { decodeText } from '#libs/text';
import type { Compiler } from './compiler.js';
import type { Program } from './program.js';
import { readSource, type Source } from './source.js';

/** A result, less where it was made. */
export type Finding = Omit<Result, 'sandbox'>;

/** Everything needed to run a solution on a problem's tests. */
export interface Plan {
  problem: ProblemVersion;
  /** The names of the runs that the tests come from. */
  runs: string[];
  tests: Test[];
  solution: Program;
  generator: Program | null;
  filter: Program | null;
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
  if (manifest.comparison.kind !== 'epm' || manifest.groups.length > 0) {
    return { finding: judgeError('This worker cannot judge ICPC comparisons or points.') };
  }

  const solution = await compiler.compile(sandbox, {
    role: 'solution',
    source,
    flags: manifest.flags,
  });
  const { message } = solution;
  if (!solution.ok) {
    return {
      finding: { verdict: 'CE', score: 'Compile Error', firstFailed: null, message, tests: [] },
    };
  }

  const plan: Plan = {
    problem,
    runs,
    tests,
    message,
    solution: solution.program,
    generator: null,
    filter: null,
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
