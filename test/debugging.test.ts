import { afterAll, beforeAll, expect, it } from 'vitest';
import { Compiler, readSource } from '#libs/judge';
import { diagnose } from '../libs/judge/src/debug.js';
import { describeInBoth, startPool } from './support/environment.js';
import { cProgram, LIMITS, runJob } from './support/programs.js';

const FLAGS = { c: ['-O2', '-w'], cpp: ['-O2', '-w'], libraries: [], java: [] };

await describeInBoth('debugging', (kind) => {
  let pool;
  const compiler = new Compiler('test');
  beforeAll(async () => {
    pool = await startPool(kind);
  });
  afterAll(() => pool.close());

  function run(tool, { name, code }, { input = '', args = [], limits = {} } = {}) {
    return pool.use(async (sandbox) => {
      await sandbox.put('in', Buffer.from(input));
      return diagnose(sandbox, compiler, {
        tool,
        source: readSource(name, Buffer.from(code)),
        flags: FLAGS,
        limits: { ...LIMITS, ...limits },
        args,
        input: 'in',
      });
    });
  }
  const file = (name, ...lines) => ({ name, code: lines.join('\n') });

  it('gives the signal, and each frame with its line', async () => {
    const program = file(
      'crash.c',
      'int scanf(const char *, ...);',
      'int at(int *p, int i) { return p[i]; }',
      'int main() { int i; scanf("%d", &i); return at(0, i); }',
    );
    const { report, execution } = await run('backtrace', program, { input: '7' });
    expect(execution.ending).toEqual({ cause: 'signalled', signal: 11 });
    expect(report).toMatch(
      /^Terminated by Invalid Memory Reference\n#0 +at \(p=0x0, i=7\) at crash.c:2\n +int at\(.*\n#1 +main \(\) at crash.c:3\n +int main/,
    );
  });

  it('names an uncaught exception and where it was thrown', async () => {
    const program = file(
      'throw.cc',
      '#include <stdexcept>',
      'int main() {',
      'throw std::range_error("too far");',
      '}',
    );
    const { report } = await run('backtrace', program);
    expect(report).toMatch(/what\(\): +too far[^]*throw.cc:3\n +throw std::range_error/);
  });

  it('keeps the stack of an endless recursion short', async () => {
    const program = file('deep.c', 'int f(int n) { return f(n + 1) + 1; }', 'int main() { f(0); }');
    const { report } = await run('backtrace', program, { limits: { memoryMb: 16 } });
    expect(report).toContain('[more calls from deep.c:1]');
    expect(report.length).toBeLessThan(1000);
  });

  it('follows a crash into a thread', async () => {
    const program = cProgram(
      'pthread_t thread; pthread_create(&thread, 0, work, 0); pthread_join(thread, 0);',
      'void *work(void *p) { return *(void **)p; }',
    );
    expect((await run('backtrace', program)).report).toMatch(/#0 +work \(p=0x0\) at probe.c:/);
  });

  it('gives a memory verdict to a program too large to load', async () => {
    const program = file('huge.c', 'char a[1L << 46];', 'int main() { return *(char *)0; }');
    expect((await run('backtrace', program)).execution.failure.verdict).toBe('MLE');
  });

  it('shows where a program ran out of time', async () => {
    const program = file('spin.c', 'int main() {', 'for (;;);', '}');
    const { report } = await run('backtrace', program, { limits: { cpuMs: 400 } });
    expect(report).toMatch(/^CPU Time Limit.*\n#0 .*spin.c:2\n +for \(;;\);/);
  });

  it('passes arguments through gdb unchanged, and says that a program did not crash', async () => {
    const program = file(
      'args.c',
      '#include <stdio.h>',
      'int main(int n, char **a) { while (*++a) fprintf(stderr, "[%s]", *a); return n; }',
    );
    const args = ['a b', '', '$HOME', '>x', '--help', '"\\_\n'];
    const { report, execution } = await run('backtrace', program, { args });
    expect(execution.log).toBe(args.map((arg) => `[${arg}]`).join(''));
    expect(report).toMatch(/Exit Code 7\n.*did not crash/);
  });

  it('lets a debugged program attach to nothing, and an ordinary one not trace at all', async () => {
    const attach = cProgram(
      `
      pid_t child = fork();
      if (!child) pause();
      pid_t targets[] = {1, getppid(), child};
      for (int i = 0; i < 3; i++)
        if (!ptrace(PTRACE_ATTACH, targets[i], 0, 0) || !ptrace(PTRACE_SEIZE, targets[i], 0, 0)) return 1;`,
      '#include <sys/ptrace.h>',
    );
    expect((await run('backtrace', attach)).report).toContain('ended normally');
    const traceMe = cProgram(
      'printf("%ld", ptrace(PTRACE_TRACEME, 0, 0, 0));',
      '#include <sys/ptrace.h>',
    );
    expect((await runJob(pool, traceMe)).output).toBe('-1');
  });

  it.each([
    [
      file(
        'a.java',
        'public class Crash { public static void main(String[] a) {',
        'a[2] = "x";',
        '} }',
      ),
      /ArrayIndexOutOfBounds.*\n.*Crash.java:2\)\n +a\[2\] = "x";\n$/,
    ],
    [
      file('a.py', 'x = 0', 'print(1 // x)'),
      /a.py:2, in <module>\n +print\(1 \/\/ x\)\n[ ~^]*\nZeroDivisionError/,
    ],
    [
      file('a.lsp', '(defun f (x) (/ 1 x))', '(print (f 0))'),
      /DIVISION-BY-ZERO[^]*\(PRINT \(F 0\)\) #<NULL-LEXENV>\)\n$/,
    ],
  ])("gives the language's own trace (%#)", async (program, trace) => {
    expect((await run('backtrace', program)).report).toMatch(trace);
  });

  it('finds undefined behaviour and a bad access with the sanitizer', async () => {
    const program = file(
      'bad.cc',
      'int main(int n, char **) {',
      'int *p = new int[4];',
      'int big = 2147483647 + n;',
      'p[3 + n] = big;',
      '}',
    );
    const { report } = await run('sanitizer', program);
    expect(report).toMatch(/^bad.cc:3:\d+: runtime error: signed integer overflow/);
    expect(report).toMatch(
      /heap-buffer-overflow[^]* main bad.cc:4\n +p\[3 \+ n\] = big;[^]*allocated by[^]*bad.cc:2/,
    );
  });

  it('finds a stack overflow with the sanitizer', async () => {
    const program = file('deep.c', 'int f(int n) { return f(n + 1) + 1; }', 'int main() { f(0); }');
    const { report } = await run('sanitizer', program, { limits: { memoryMb: 16 } });
    expect(report).toMatch(/stack-overflow[^]*more calls from deep.c:1/);
  });

  it('does not count a leak as a fault', async () => {
    const { report, execution } = await run('sanitizer', cProgram('malloc(9);'));
    expect(execution.failure).toBeNull();
    expect(report).toContain('found no fault');
  });

  it('returns a compile error, and refuses to sanitize Python', async () => {
    expect((await run('backtrace', file('bad.c', 'int main( {'))).compileError).toContain(
      'bad.c:1',
    );
    await expect(run('sanitizer', file('a.py', 'pass'))).rejects.toMatchObject({ name: 'Refusal' });
  });
});
