import { text } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest';
import { Compiler, readSource } from '#libs/judge';
import { describeInBoth, startPool } from './support/environment.js';
import { cProgram, LIMITS, python, runJob } from './support/programs.js';

const FLAGS = { c: ['-O1', '-w'], cpp: ['-O2', '-std=gnu++20'], libraries: [], java: [] };
const [CTRL_C, CTRL_D, ERASE] = ['\x03', '\x04', '\x7f'];

const ARGS = ['--help', '--version', '-jar', '@program.jar', '--eval', '(quit)', '', 'a b', '*'];
const ARGUMENT_PRINTERS = {
  'args.c': `#include <stdio.h>
    int main(int count, char **args) { for (int i = 1; i < count; i++) puts(args[i]); }`,
  'args.java': `class Main { public static void main(String[] args) {
    for (String arg : args) System.out.println(arg); } }`,
  'args.py': 'import sys\nfor arg in sys.argv[1:]: print(arg)',
  'args.lsp': '(format t "~{~a~%~}" (rest sb-ext:*posix-argv*))',
};

await describeInBoth('a program with arguments or a terminal', (kind) => {
  let pool;
  const warnings = [];
  const entries = new Map();
  const compiler = new Compiler('test', {
    get: async (key) => entries.get(key),
    set: async (key, entry) => void entries.set(key, entry),
  });
  beforeAll(async () => {
    pool = await startPool(kind, { onWarning: (message) => warnings.push(message) });
  });
  afterAll(() => pool.close());
  afterEach(async () => {
    await pool.use(async () => {});
    expect(warnings.splice(0)).toEqual([]);
  });

  function compile(sandbox, { name, code }) {
    const source = readSource(name, Buffer.from(code));
    return compiler.compile(sandbox, { role: 'solution', source, flags: FLAGS });
  }

  /** Each step of `script` waits for a text, then types keys or calls a function. */
  function converse(program, script = [], { limits = {}, args = [], signal } = {}) {
    return pool.use(async (sandbox) => {
      const compiled = await compile(sandbox, program);
      expect(compiled.ok, compiled.message).toBe(true);
      let screen = '';
      let type;
      const advance = () => {
        while (script.length > 0 && screen.includes(script[0][0])) {
          const [, action] = script.shift();
          if (typeof action === 'function') action();
          else type(Buffer.from(action));
        }
      };
      const execution = await compiled.program.converse(
        sandbox,
        { ...LIMITS, wallMs: 20_000, ...limits },
        {
          args,
          onReady(given) {
            type = given;
            advance();
          },
          onOutput(bytes) {
            screen += bytes.toString();
            advance();
          },
        },
      );
      return { ...execution, screen, type };
    }, signal);
  }

  it.each(Object.entries(ARGUMENT_PRINTERS))('passes arguments to %s itself', (name, code) =>
    pool.use(async (sandbox) => {
      const { program } = await compile(sandbox, { name, code });
      const invoke = await program.install(sandbox, 'solution', LIMITS);
      for (const args of [ARGS, ['--end-runtime-options', '--end-toplevel-options', '--core']]) {
        const { log } = await invoke({ 1: { kind: 'write', file: 'out' } }, { args });
        expect(await text(sandbox.get('out')), log).toBe(`${args.join('\n')}\n`);
      }
      await expect(invoke({}, { args: Array(300).fill('x') })).rejects.toThrow('at most 200');
      await expect(invoke({}, { args: ['a\0b'] })).rejects.toThrow('NUL character');
    }),
  );

  it('shows short commands, and what a compilation cost unless it was cached', () =>
    pool.use(async (sandbox) => {
      const sum = { name: 'sum.cc', code: 'int main() {}' };
      const first = await compile(sandbox, sum);
      expect(first.command).toBe('g++ -O2 -std=gnu++20 -o sum sum.cc');
      expect(first.program.commandLine(['3', "it's"])).toBe("./sum 3 'it'\\''s'");
      expect(Math.min(first.cpuMs, first.memoryBytes)).toBeGreaterThan(0);
      expect(await compile(sandbox, sum)).toMatchObject({ cpuMs: 0, memoryBytes: 0 });
    }));

  it('echoes, edits lines, buffers by line and ends input at Ctrl-D', async () => {
    const { screen, failure } = await converse(
      cProgram(`
        if (!freopen("/dev/stdin", "r", stdin)) return 1;
        char line[99];
        puts("ready");
        while (scanf("%98s", line) == 1) printf("<%s>\\n", line);
        fputs("end", stderr);`),
      [
        ['ready', `aé${ERASE}b\r`],
        ['<ab>', CTRL_D],
      ],
    );
    expect(screen).toBe('ready\r\naé\b \bb\r\n<ab>\r\nend');
    expect(failure).toBeNull();
  });

  it('is 80 by 24, and takes arguments', async () => {
    const program = python('import os, sys\nprint(*os.get_terminal_size(2), sys.argv[1])');
    expect((await converse(program, [], { args: ['-h'] })).screen).toBe('80 24 -h\r\n');
  });

  const DEAF = cProgram('puts("ready"); pause();');

  it('interrupts at a Ctrl-C that is typed at once', async () => {
    expect((await converse(DEAF, [['', CTRL_C]])).ending).toEqual({
      cause: 'signalled',
      signal: 2,
    });
  });

  it('interrupts at a Ctrl-C behind keys that the program never reads', async () => {
    const { ending } = await converse(DEAF, [
      ['ready', 'unread\n'.repeat(100_000)],
      ['unread\r\n'.repeat(100), CTRL_C],
    ]);
    expect(ending).toEqual({ cause: 'signalled', signal: 2 });
  });

  it('drops a flood of keys, and names its wall time limit', async () => {
    const flood = ['ready', 'unread\n'.repeat(2_000_000)];
    const { failure } = await converse(DEAF, [flood], { limits: { wallMs: 1000 } });
    expect(failure.score).toBe('Wall Time Limit (1.000 sec) Exceeded');
  });

  it('delivers a long paste whole', async () => {
    const counter = python('import sys\nprint("got", len(sys.stdin.read()))');
    const { screen } = await converse(counter, [['', 'pasted\n'.repeat(20_000) + CTRL_D]]);
    expect(screen.slice(-20)).toContain('got 140000');
  });

  it.each(['for (;;) puts("more");', 'printf("%1025d", 0);'])(
    'bounds the output of %s',
    async (body) => {
      const { screen, failure } = await converse(cProgram(body), [], { limits: { outputKb: 1 } });
      expect([screen.length, failure.verdict]).toEqual([1024, 'OLE']);
    },
  );

  it("keeps late keys out of the next job's terminal", async () => {
    const ended = await converse(cProgram('puts("bye");'), [['bye', 'crossing\n']]);
    const { screen } = await converse(cProgram('char word[99]; scanf("%98s", word); puts(word);'), [
      ['', () => ended.type(Buffer.from('late\n'))],
      ['', 'own\n'],
    ]);
    expect(screen).toBe('own\r\nown\r\n');
  });

  it('ends when its job is aborted', async () => {
    const stop = new AbortController();
    const session = converse(DEAF, [['ready', () => stop.abort()]], { signal: stop.signal });
    await expect(session).rejects.toThrow('The sandbox stopped');
  });

  it('refuses a change of line discipline', async () => {
    const body = 'int usual = 0; printf("%d", ioctl(0, TIOCSETD, &usual));';
    expect((await converse(cProgram(body, '#include <sys/ioctl.h>'))).screen).toBe('-1');
  });

  if (kind === 'bubblewrap') {
    it('shows no devpts mount, during a session or after it', async () => {
      const program = python('print("devpts" in open("/proc/self/mountinfo").read())');
      expect((await converse(program)).screen).toBe('False\r\n');
      expect((await runJob(pool, program)).output).toBe('False\n');
    });
  }
});
