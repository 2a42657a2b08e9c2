import { diagnose, excerpt, type Execution, type Program, type Source } from '#libs/judge';
import { type KnownFile, type Options, splitName, type Step } from '#libs/problems';
import { type Action, type Bench, type Deed, inputOf, text, usageOf } from './deed.js';
import type { FileSet } from './file-set.js';
import { argumentsOf, flagsOf, limitsOf } from './step-settings.js';

const COMPILE_ERROR = { verdict: 'CE', score: 'Compile Error' } as const;

/** A language may compile a file under another name, as Java does. */
const mentionOf = (file: KnownFile, source: Source): Deed['source'] => ({
  file: file.name,
  mentionedAs: (source.language.prepare?.(source) ?? source).name,
});

/** Compiles a program of the directory. Of a sealed one, nothing but success or failure comes out. */
export async function build(
  { sandbox, compiler }: Omit<Bench, 'staging' | 'signal'>,
  files: FileSet,
  file: KnownFile,
  options: Options,
): Promise<{ program: Program | null; deed: Deed }> {
  const { source, support } = await files.programText(file);
  const role = file.origin === 'sealed' ? 'judge' : 'solution';
  const compiled = await compiler.compile(sandbox, {
    role,
    source,
    support,
    flags: flagsOf(files, file, options),
  });
  const program = compiled.ok ? compiled.program : null;
  const grade = program ? undefined : COMPILE_ERROR;
  if (file.origin === 'sealed') {
    return {
      program,
      deed: {
        command: `compile ${file.name}`,
        log: program ? '' : "The project's program does not compile. Tell its owner.",
        grade,
        content: null,
      },
    };
  }
  // A script has no compiled form.
  const content = program && [
    program.parts.artifact.length > 0 ? program.parts.artifact : Buffer.from(source.text),
  ];
  const deed = {
    command: compiled.command,
    ...usageOf(compiled),
    log: compiled.message,
    grade,
    source: mentionOf(file, source),
    content,
  };
  return { program, deed };
}

export const compile: Action = async (bench, step, options) => {
  const { files } = bench.staging;
  return (await build(bench, files, files.get(inputOf(step)), options)).deed;
};

/** Offered only where the default .mk files would repeat this very run. */
function remediesFor(step: Step, { failure }: Execution, program: Program): string[] | undefined {
  if (
    !failure ||
    failure.verdict === 'OLE' ||
    step.template.program !== 'P' ||
    step.choices?.input ||
    step.choices?.program
  )
    return undefined;
  const { base } = splitName(step.target);
  return [
    `${base}.trace`,
    ...(program.parts.language.speed === 'native' ? [`${base}.sanitizer`] : []),
  ];
}

export const run: Action = async (bench, step, options) => {
  const { sandbox, staging } = bench;
  const { template, input, extra, target } = step;
  if (!step.program) throw new Error(`The step for ${target} has no program`);
  const { program, deed } = await build(bench, staging.files, step.program, options);
  if (!program) return deed;

  const reads = Object.entries<string>(
    extra ? { 0: extra, 3: inputOf(step) } : input ? { 0: input } : {},
  );
  for (const [fd, name] of reads) await sandbox.put(`in${fd}`, staging.stream(name));
  const args = argumentsOf(step, options);
  const invoke = await program.install(
    sandbox,
    'program',
    limitsOf(template.limits, options, program.parts.language),
  );
  const descriptors = Object.fromEntries(
    reads.map(([fd]) => [fd, { kind: 'read', file: `in${fd}` } as const]),
  );
  const execution = await invoke(
    { ...descriptors, 1: { kind: 'write', file: 'out' } },
    { args, flushesLines: template.keepOnFailure },
  );
  for (const [fd] of reads) await sandbox.drop(`in${fd}`);

  const { failure, log } = execution;
  async function* output(): AsyncGenerator<Uint8Array> {
    yield* sandbox.get('out');
    if (template.withLog && log) yield Buffer.from(`\n--- standard error ---\n${log}`);
  }
  const redirections = reads.map(([fd, name]) => `${fd === '0' ? '' : fd}< ${name}`);
  return {
    command: [program.commandLine(args), ...redirections, `> ${target}`].join(' '),
    ...usageOf(execution),
    // A project's program may quote its own source, in a traceback or a failed assertion.
    log: step.program.origin === 'sealed' ? '' : excerpt(log),
    grade: failure ?? execution.threadFailure ?? undefined,
    source: deed.source,
    remedies: remediesFor(step, execution, program),
    content: failure && !template.keepOnFailure ? null : output(),
  };
};

export const debug: Action = async ({ sandbox, compiler, staging }, step, options) => {
  const { program, template, target } = step;
  if (!program || program.origin === 'sealed')
    throw new Error(`The step for ${target} has no program`);
  const { source } = await staging.files.programText(program);
  await sandbox.put('in0', staging.stream(inputOf(step)));
  const diagnosis = await diagnose(sandbox, compiler, {
    tool: template.action === 'sanitizer' ? 'sanitizer' : 'backtrace',
    source,
    flags: flagsOf(staging.files, program, options),
    limits: limitsOf('solution', options, source.language),
    args: argumentsOf(step, options),
    input: 'in0',
  });
  const mention = mentionOf(program, source);
  if ('compileError' in diagnosis) {
    return {
      command: `compile ${program.name}`,
      log: diagnosis.compileError,
      grade: COMPILE_ERROR,
      source: mention,
      content: null,
    };
  }
  const offersSanitizer =
    template.action === 'backtrace' && source.language.speed === 'native' && !step.choices;
  const command = `${diagnosis.command} < ${inputOf(step)} > ${target}`;
  return {
    command,
    ...usageOf(diagnosis.execution),
    log: '',
    source: mention,
    remedies: offersSanitizer ? [`${splitName(target).base}.sanitizer`] : undefined,
    content: text(diagnosis.report),
  };
};
