import { text } from 'node:stream/consumers';
import { expect } from 'vitest';
import { Compiler, readSource } from '#libs/judge';

const FLAGS = { c: ['-O1', '-w'], cpp: [], libraries: [], java: [] };
export const LIMITS = { cpuMs: 5000, memoryMb: 64, outputKb: 1024, javaStackMb: 8 };

const HEADERS = `errno fcntl pthread sched signal stdio stdlib string time unistd sys/mman
  sys/prctl sys/resource sys/stat sys/syscall sys/wait`.split(/\s+/);

/** A C program whose main function is `body`, with the usual headers and `prelude` before it. */
export function cProgram(body, prelude = '') {
  const includes = HEADERS.map((name) => `#include <${name}.h>\n`).join('');
  return {
    name: 'probe.c',
    code: `#define _GNU_SOURCE\n${includes}${prelude}\nint main(void) { ${body} }`,
  };
}

export const python = (code) => ({ name: 'probe.py', code });

const compilers = new WeakMap();

/** Compiles a program into a sandbox, and returns a function that runs it on an input. */
export async function install(sandbox, { name, code }, limits = {}, role = 'solution') {
  if (!compilers.has(sandbox)) compilers.set(sandbox, new Compiler('test'));
  const source = readSource(name, Buffer.from(code));
  const compiled = await compilers.get(sandbox).compile(sandbox, { role, source, flags: FLAGS });
  expect(compiled.ok, compiled.message).toBe(true);
  const invoke = await compiled.program.install(sandbox, role, { ...LIMITS, ...limits });
  return async (input = '') => {
    await sandbox.put('in', Buffer.from(input));
    const execution = await invoke({
      0: { kind: 'read', file: 'in' },
      1: { kind: 'write', file: 'out' },
    });
    return {
      ...execution,
      verdict: execution.failure?.verdict ?? 'OK',
      output: await text(sandbox.get('out')),
    };
  };
}

/** Runs a program as one job of `pool`. */
export function runJob(pool, program, limits, input) {
  return pool.use(async (sandbox) => (await install(sandbox, program, limits))(input));
}
