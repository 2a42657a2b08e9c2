import { buffer } from 'node:stream/consumers';
import { drawPdf } from '#libs/display';
import { Refusal } from '#libs/errors';
import {
  type Compiler,
  diagnose,
  excerpt,
  type Execution,
  type Program,
  stripComments,
  typeset,
} from '#libs/judge';
import {
  applyOptions,
  type KnownFile,
  MAX_BYTES,
  type Options,
  splitName,
  type Step,
} from '#libs/problems';
import { warningsAbout } from '#libs/projects';
import type { Sandbox } from '#libs/sandbox';
import { compareOutput, formatScore, parseScoringArguments, verdictOf } from '#libs/scoring';
import type { StepReport } from '#libs/store';
import { readExcerptAround } from '#libs/text';
import { inputsOf } from './freshness.js';
import type { Content, Staging } from './staging.js';
import { argumentsOf, flagsOf, limitsOf } from './step-settings.js';

/** What one step did. It failed if it has no content. */
export type Deed = Omit<StepReport, 'target' | 'state'> & { content: Content | null };

export interface Bench {
  sandbox: Sandbox;
  compiler: Compiler;
  staging: Staging;
  signal: AbortSignal;
}

type Action = (bench: Bench, step: Step, options: Options) => Promise<Deed>;

const COMPILE_ERROR = { verdict: 'CE', score: 'Compile Error' } as const;

const text = (content: string): Content => [Buffer.from(content)];
const usageOf = ({
  cpuMs,
  memoryBytes,
}: {
  cpuMs: number;
  memoryBytes: number;
}): Pick<Deed, 'cpuMs' | 'memoryKb'> =>
  memoryBytes > 0 ? { cpuMs, memoryKb: Math.ceil(memoryBytes / 1024) } : {};

/** Compiles a program of the directory. Of a sealed one, nothing but success or failure comes out. */
export async function build(
  { sandbox, compiler }: Omit<Bench, 'staging' | 'signal'>,
  files: Staging['files'],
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
  const mentionedAs = (source.language.prepare?.(source) ?? source).name;
  // A script has no compiled form.
  const content = program && [
    program.parts.artifact.length > 0 ? program.parts.artifact : Buffer.from(source.text),
  ];
  const deed = {
    command: compiled.command,
    ...usageOf(compiled),
    log: compiled.message,
    grade,
    source: { file: file.name, mentionedAs },
    content,
  };
  return { program, deed };
}

function inputOf({ input, target }: Step): string {
  if (input) return input;
  throw new Error(`The step for ${target} has no input`);
}

const compile: Action = async (bench, step, options) => {
  const { files } = bench.staging;
  return (await build(bench, files, files.get(inputOf(step)), options)).deed;
};

const copy: Action = async ({ staging }, step) => {
  const input = inputOf(step);
  const command = `copy ${input} to ${step.target}`;
  if (step.template.fallback !== 'strip-comments')
    return { command, log: '', content: staging.stream(input) };
  return {
    command: `${command}, less its !! lines`,
    log: (await warningsAbout(input, staging.stream(input), true)).join('\n'),
    content: stripComments(staging.stream(input)),
  };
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

const run: Action = async (bench, step, options) => {
  const { sandbox, staging } = bench;
  const { template, input, extra, target } = step;
  if (!step.program) return copy(bench, step, options);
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

const compare: Action = async ({ staging }, step, options) => {
  const [output, answer] = [inputOf(step), step.extra ?? ''];
  const { args } = applyOptions(options).comparison;
  const result = await compareOutput(
    staging.stream(output),
    staging.stream(answer),
    parseScoringArguments(args).options,
  );
  const difference = result.firstDifference;
  return {
    command: ['epm score', ...args, output, answer, `> ${step.target}`].join(' '),
    log: '',
    grade: { verdict: verdictOf(result), score: result.score },
    comparison: difference
      ? {
          difference,
          compared: await readExcerptAround(staging.stream(output), difference.output.line),
          expected: await readExcerptAround(staging.stream(answer), difference.test.line),
        }
      : undefined,
    content: text(formatScore(result)),
  };
};

const draw: Action = async ({ staging, signal }, step) => {
  const input = inputOf(step);
  const command = `epm display ${input} -o ${step.target}`;
  async function* bounded(): AsyncGenerator<Buffer> {
    let bytes = 0;
    for await (const chunk of staging.stream(input)) {
      if ((bytes += chunk.length) > MAX_BYTES.drawing)
        throw new Refusal(
          'too-large',
          `${input} is too large to draw: it may have ${MAX_BYTES.drawing / 2 ** 20} MiB at most.`,
        );
      yield chunk;
    }
  }
  try {
    return { command, log: '', content: [await drawPdf(await buffer(bounded()), input, signal)] };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      command,
      log: error.message,
      source: { file: input, mentionedAs: input },
      content: null,
    };
  }
};

const typesetStatement: Action = async ({ sandbox, staging }, step) => {
  const main = inputOf(step);
  const files = inputsOf(staging.files, step).map((name) => ({
    name,
    content: staging.stream(name),
  }));
  const { command, execution, pdf } = await typeset(sandbox, { main, files });
  const source = { file: main, mentionedAs: main };
  return {
    command,
    ...usageOf(execution),
    log: pdf ? '' : excerpt(execution.log),
    source,
    content: pdf,
  };
};

const debug: Action = async ({ sandbox, compiler, staging }, step, options) => {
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
  const mention = {
    file: program.name,
    mentionedAs: (source.language.prepare?.(source) ?? source).name,
  };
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

/** One for each action that a template may name. */
export const ACTIONS: Record<Step['template']['action'], Action> = {
  compile,
  run,
  copy,
  compare,
  draw,
  typeset: typesetStatement,
  backtrace: debug,
  sanitizer: debug,
};
