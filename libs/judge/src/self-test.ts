import { text } from 'node:stream/consumers';
import { HostFault, messageOf } from '#libs/errors';
import { type PoolOptions, type Provider, type Sandbox, SandboxPool } from '#libs/sandbox';
import { Compiler } from './compiler.js';
import { c } from './languages/c.js';
import type { Language } from './languages/language.js';
import { readSource } from './source.js';

const LIMITS = { cpuMs: 10_000, memoryMb: 256, outputKb: 64, javaStackMb: 32 };
const NO_FLAGS = { c: [], cpp: [], libraries: [], java: [] };

/** Compiles and runs a small program. Returns the compiler's version, or throws the cause. */
export async function selfTest(
  sandbox: Sandbox,
  compiler: Compiler,
  language: Language,
): Promise<string> {
  const source = readSource(`sum.${language.extensions[0]}`, Buffer.from(language.selfTest));
  const compiled = await compiler.compile(sandbox, { role: 'solution', source, flags: NO_FLAGS });
  if (!compiled.ok) throw new Error(`its self-test does not compile: ${compiled.message}`);

  const invoke = await compiled.program.install(sandbox, 'solution', LIMITS);
  await sandbox.put('in', Buffer.from('19 23\n'));
  const { failure, log } = await invoke({
    0: { kind: 'read', file: 'in' },
    1: { kind: 'write', file: 'out' },
  });
  if (failure) throw new Error(`its self-test failed: ${failure.score} ${log}`);
  const output = await text(sandbox.get('out'));
  if (output !== '42\n') throw new Error(`its self-test printed ${JSON.stringify(output)}, not 42`);
  return compiler.version(sandbox, language);
}

/** A sandbox may start and yet run nothing, so a pool is trusted only once it has run a program. */
export async function startProvenPool(
  provider: Provider,
  options: PoolOptions,
): Promise<SandboxPool> {
  const pool = await SandboxPool.start(provider, options);
  try {
    // With no cache, so that the compiler really runs.
    await pool.use((sandbox) => selfTest(sandbox, new Compiler(provider.identity), c));
    return pool;
  } catch (cause) {
    await pool.close();
    const words = messageOf(cause).trim();
    const message =
      `The sandbox (${provider.description}) starts, but cannot compile and run a C program: ` +
      `${words}. Run "epm setup" to install what is missing.`;
    throw provider.diagnose(words) ?? new HostFault(message, { cause });
  }
}
