import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { Compiler, readSource } from '#libs/judge';
import { readEpmProblem } from '#libs/projects';
import { describeIn, startPool } from './support/environment.js';
import { JAVA_SUM, sumProblem } from './support/problems.js';

const LIMITS = { cpuMs: 10_000, memoryMb: 256, outputKb: 4096, javaStackMb: 8 };

await describeIn('docker', "the image's tuning", (kind) => {
  let pool, defaults;
  beforeAll(async () => {
    pool = await startPool(kind);
    defaults = (await readEpmProblem(await sumProblem())).manifest.flags;
  });
  afterAll(() => pool.close());

  /** Under a problem's default flags, and `more`. */
  const run = (name, code, { cpp = [], java = [] } = {}) =>
    pool.use(async (sandbox) => {
      const flags = {
        ...defaults,
        cpp: [...defaults.cpp, ...cpp],
        java: [...defaults.java, ...java],
      };
      const source = readSource(name, Buffer.from(code));
      const compiled = await new Compiler(kind).compile(sandbox, {
        role: 'solution',
        source,
        flags,
      });
      expect(compiled.ok, compiled.message).toBe(true);
      const invoke = await compiled.program.install(sandbox, 'program', LIMITS);
      const { failure } = await invoke({ 1: { kind: 'write', file: 'out' } });
      return { message: compiled.message, failure, output: await text(sandbox.get('out')) };
    });

  it.each(['bits/stdc++.h', 'iostream'])(
    'precompiles %s, which adds no warning',
    async (header) => {
      const code = `#include <${header}>\n#include <string>\nint main() { std::string *s = new std::string; std::cin >> *s; *s = "a"; std::cout << *s; }`;
      const { message, output } = await run('a.cc', code, { cpp: ['-H'] });
      expect(message.split('\n')[0]).toMatch(/^! .*\.gch$/);
      expect(message).not.toMatch(/warning/);
      expect(output).toBe('a');
    },
  );

  it('honours what stands before the header, and other flags', async () => {
    const checked = `#define _GLIBCXX_ASSERTIONS\n#include <iostream>\nint main() { std::string s; return s[5]; }`;
    expect((await run('a.cc', checked)).failure?.score).toBe('Terminated by Abort');
    const packed = `#pragma pack(1)\n#include <iostream>\nint main() { std::cout << sizeof(std::pair<char, int>); }`;
    expect((await run('a.cc', packed)).output).toBe('5');
    const dialect = `#include <iostream>\nint main() { std::cout << __cplusplus; }`;
    expect((await run('a.cc', dialect, { cpp: ['-std=c++11'] })).output).toBe('201103');
  });

  it("loads a Java solution's library classes from the archive", async () => {
    const code = `public class Main { ${JAVA_SUM.replace('{', '{ java.lang.management.ManagementFactory.getClassLoadingMXBean().setVerbose(true);')} }`;
    const { output } = await run('Main.java', code);
    expect(output).toMatch(/java\.util\.Scanner source: shared objects file/);
  });
});
