import { createHash } from 'node:crypto';
import { unzipSync, zipSync } from 'fflate';
import { Refusal } from '#libs/errors';
import type { Sandbox } from '#libs/sandbox';
import type { ProblemVersion, Validator } from '#libs/store';
import { type Build, type Compiler, takeCollected } from '../compiler.js';
import { failureOf } from '../failure.js';
import { c } from '../languages/c.js';
import { OUTPUT_DIRECTORY } from '../languages/language.js';
import { VALIDATOR_BUILD_LIMITS } from '../limits.js';
import type { Program } from '../program.js';
import { Bundle } from './bundle.js';
import { readFiles } from './files.js';
import { type Recipe, recipeOf } from './recipe.js';

export type ValidatorProgram = Pick<Program, 'store'>;
type Built = { ok: true; program: ValidatorProgram } | { ok: false; message: string };
type Files = ReadonlyMap<string, Buffer>;

const DIRECTORY = 'output_validator';

/** The copy turns links into files, which alone are collected. */
const BUILD = `(cd ${DIRECTORY} && ./build) && cp -RL ${DIRECTORY}/. ${OUTPUT_DIRECTORY}`;

/** Absolute paths survive a script's cd. A run that cannot start is then the validator's failure. */
const RUN = `input=$PWD/$1 answer=$PWD/$2 feedback=$PWD/$3; shift 3
exec "$PWD/run" "$input" "$answer" "$feedback" "$@"`;

export async function buildValidator(
  sandbox: Sandbox,
  compiler: Compiler,
  problem: ProblemVersion,
  validator: Validator,
): Promise<Built> {
  try {
    const recipe = recipeOf(validator.files);
    const files = await readFiles(problem, validator, recipe);
    if (recipe.kind === 'sources') return await compile(sandbox, compiler, problem, recipe, files);
    if (!recipe.hasBuild) return { ok: true, program: scriptOf(files) };

    const hashes = [...files].map(([path, bytes]) => [
      path,
      createHash('sha256').update(bytes).digest('hex'),
    ]);
    const build = await compiler.once([await compiler.version(sandbox, c), BUILD, hashes], () =>
      runBuildScript(sandbox, files),
    );
    if (!build.ok) return build;
    return { ok: true, program: scriptOf(Object.entries(unzipSync(build.artifact))) };
  } catch (error) {
    if (error instanceof Refusal) return { ok: false, message: error.message };
    throw error;
  }
}

function scriptOf(files: Iterable<readonly [string, Uint8Array]>): Bundle {
  return new Bundle(files, { argv: ['sh', '-c', RUN, 'sh'] });
}

async function runBuildScript(sandbox: Sandbox, files: Files): Promise<Build> {
  const script = new Bundle(files, { argv: ['sh', '-c', BUILD], directory: DIRECTORY });
  const { ending, log, collected } = await sandbox.run({
    ...(await script.store(sandbox, 'source', VALIDATOR_BUILD_LIMITS)),
    descriptors: { 1: { kind: 'log' } },
    collect: { directory: OUTPUT_DIRECTORY, prefix: 'compiled' },
  });
  const made = await takeCollected(sandbox, collected);
  const failure = failureOf(ending, VALIDATOR_BUILD_LIMITS);
  if (failure) return { ok: false, message: `The build script stopped: ${failure.score}\n${log}` };
  if (!made.has('run'))
    return { ok: false, message: `The build script made no file "run"\n${log}` };
  return { ok: true, message: log, artifact: zipSync(Object.fromEntries(made), { level: 0 }) };
}

async function compile(
  sandbox: Sandbox,
  compiler: Compiler,
  { manifest: { flags } }: ProblemVersion,
  { language, main, others }: Extract<Recipe, { kind: 'sources' }>,
  files: Files,
): Promise<Built> {
  const texts = [...files].map(([name, bytes]) => ({ name, text: bytes.toString() }));
  const compiled = await compiler.compile(sandbox, {
    role: 'judge',
    source: { language, name: main, text: files.get(main)?.toString() ?? '', note: '' },
    support: texts.filter(({ name }) => name !== main),
    others,
    flags: { ...flags, c: [...flags.c, '-I.'], cpp: [...flags.cpp, '-I.'] },
    limits: VALIDATOR_BUILD_LIMITS,
  });
  if (!compiled.ok || language.id !== 'python') return compiled;

  // A solution's Python imports nothing of its own. These modules import each other, by either style.
  const isPackage = main === '__main__.py';
  const argv = ['python3', '-B', ...(isPackage ? ['-m', DIRECTORY] : [`${DIRECTORY}/${main}`])];
  const env = { PYTHONPATH: DIRECTORY };
  return { ok: true, program: new Bundle(files, { argv, env, directory: DIRECTORY }) };
}
