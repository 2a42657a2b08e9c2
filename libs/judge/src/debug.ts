import { Refusal } from '#libs/errors';
import type { Command, Sandbox } from '#libs/sandbox';
import type { BuildFlags, ProgramLimits } from '#libs/store';
import type { Compiler } from './compiler.js';
import { runUnderGdb } from './debug-gdb.js';
import { annotate, languageTrace, lastWords, sanitizerFindings } from './debug-report.js';
import { type Allowance, checkArguments, type Execution, type Program } from './program.js';
import type { Source } from './source.js';

export interface DiagnosisRequest {
  tool: 'backtrace' | 'sanitizer';
  source: Source;
  flags: BuildFlags;
  limits: ProgramLimits & { javaStackMb: number };
  args: readonly string[];
  /** A stored file. */
  input: string;
}

export interface Diagnosis {
  /** For display. */
  command: string;
  execution: Execution;
  /** Plain text of bounded length, which names places as `FILE:LINE`. */
  report: string;
}

const PROGRAM = 'debugged';
const OUTPUT = 'debugged-output';

const DEBUG_FLAGS = ['-g', '-O0'];
const SANITIZER_FLAGS = [
  '-fsanitize=address,undefined',
  // Where the kernel randomises widely, a movable program can land on the sanitizer's own memory.
  '-no-pie',
];
const SANITIZER_ENV = {
  ASAN_OPTIONS:
    'detect_leaks=0:handle_abort=1:handle_sigill=1:quarantine_size_mb=32:print_legend=0:color=never',
  UBSAN_OPTIONS: 'print_stacktrace=1:color=never',
};

/** Runs a program on one input, to find where it goes wrong. */
export async function diagnose(
  sandbox: Sandbox,
  compiler: Compiler,
  request: DiagnosisRequest,
): Promise<Diagnosis | { compileError: string }> {
  const { tool, source } = request;
  const isNative = source.language.speed === 'native';
  if (tool === 'sanitizer' && !isNative) {
    throw new Refusal(
      'invalid',
      `The sanitizer is for C and C++, and not for ${source.language.name}.`,
    );
  }
  checkArguments(request.args);

  const added = tool === 'sanitizer' ? [...DEBUG_FLAGS, ...SANITIZER_FLAGS] : DEBUG_FLAGS;
  const { c, cpp } = request.flags;
  const flags = { ...request.flags, c: [...c, ...added], cpp: [...cpp, ...added] };
  const compiled = await compiler.compile(sandbox, { role: 'solution', source, flags });
  if (!compiled.ok) return { compileError: compiled.message };

  const run = tool === 'sanitizer' ? sanitize : isNative ? backtrace : traceByRuntime;
  const diagnosis = await run(sandbox, compiled.program, request);
  await sandbox.drop(OUTPUT);
  return diagnosis;
}

async function backtrace(
  sandbox: Sandbox,
  program: Program,
  request: DiagnosisRequest,
): Promise<Diagnosis> {
  // Unoptimised code is slower, and the kernel's timer counts whole seconds.
  const cpuMs = Math.ceil((2 * request.limits.cpuMs) / 1000) * 1000;
  const limits = { ...request.limits, cpuMs };
  const command = await commandOf(sandbox, program, request, limits);
  const { outcome, stack } = await runUnderGdb(sandbox, command, stackBytesOf(request));
  const execution = program.assess(outcome, limits);
  return {
    command: `gdb -batch -ex run -ex backtrace --args ${program.commandLine(request.args)}`,
    execution,
    report: reportOf(
      program,
      execution,
      stack.length > 0 ? [...lastWords(outcome.log), ...stack] : [],
    ),
  };
}

async function sanitize(
  sandbox: Sandbox,
  program: Program,
  request: DiagnosisRequest,
): Promise<Diagnosis> {
  const { cpuMs, memoryMb } = request.limits;
  const limits = { ...request.limits, cpuMs: 4 * cpuMs + 2000, memoryMb: 3 * memoryMb + 256 };
  const command = await commandOf(sandbox, program, request, limits);
  const argv = ['prlimit', `--stack=${stackBytesOf(request)}:`, ...command.argv];
  const outcome = await sandbox.run({ ...command, argv, env: SANITIZER_ENV });
  const execution = program.assess(outcome, limits);
  const findings = sanitizerFindings(outcome.log);
  return {
    command: program.commandLine(request.args),
    execution,
    report:
      findings.length > 0
        ? annotate(findings, program.parts.texts)
        : `The sanitizer found no fault.\n${reportOf(program, execution, [])}`,
  };
}

async function traceByRuntime(
  sandbox: Sandbox,
  program: Program,
  request: DiagnosisRequest,
): Promise<Diagnosis> {
  const outcome = await sandbox.run(await commandOf(sandbox, program, request, request.limits));
  const execution = program.assess(outcome, request.limits);
  const hasCrashed = execution.failure ?? execution.threadFailure;
  return {
    command: program.commandLine(request.args),
    execution,
    report: reportOf(program, execution, hasCrashed ? languageTrace(outcome.log) : []),
  };
}

async function commandOf(
  sandbox: Sandbox,
  program: Program,
  { args, input }: DiagnosisRequest,
  limits: Allowance,
): Promise<Command> {
  const command = await program.store(sandbox, PROGRAM, limits);
  return {
    ...command,
    argv: [...command.argv, ...args],
    descriptors: { 0: { kind: 'read', file: input }, 1: { kind: 'write', file: OUTPUT } },
  };
}

/** Endless recursion must end in a signal, which leaves a stack, before the keeper kills for memory. */
function stackBytesOf({ limits }: DiagnosisRequest): number {
  return limits.memoryMb * 2 ** 20;
}

function reportOf(program: Program, execution: Execution, trace: string[]): string {
  const failure = execution.failure ?? execution.threadFailure;
  if (!failure) return 'The program ended normally: it did not crash.\n';
  if (trace.length > 0) return `${failure.score}\n${annotate(trace, program.parts.texts)}`;
  return execution.ending.cause === 'signalled'
    ? `${failure.score}\nThe program left no stack to show.\n`
    : `${failure.score}\nThe program did not crash, so there is no stack to show.\n`;
}
