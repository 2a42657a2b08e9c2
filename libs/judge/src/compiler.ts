import { buffer } from 'node:stream/consumers';
import type { Input, Outcome, Role, Sandbox } from '#libs/sandbox';
import type { BuildFlags, Cache, ProgramLimits } from '#libs/store';
import { shellLine } from '#libs/text';
import { failureOf, trueEnding } from './failure.js';
import { COMPILED_FILE, type Language, OUTPUT_DIRECTORY } from './languages/language.js';
import { COMPILER_LIMITS, sandboxLimits } from './limits.js';
import { Program, type ProgramText } from './program.js';
import type { Source } from './source.js';

/** What the compiler used: nothing, where the cache had the program. */
interface Cost {
  cpuMs: number;
  memoryBytes: number;
}

export type Compilation = Cost & {
  /** For display. */
  command: string;
  message: string;
} & ({ ok: true; program: Program } | { ok: false });

export type Build =
  { ok: true; artifact: Uint8Array; message: string } | { ok: false; message: string };

type Job = Pick<Program['parts'], 'role' | 'language' | 'texts' | 'main'> & {
  argv: string[];
  limits: ProgramLimits;
};

interface Request {
  role: Role;
  source: Source;
  /** Files that lie beside it. */
  support?: ProgramText[];
  /** Those of them that are compiled too. */
  others?: readonly string[];
  flags: BuildFlags;
  limits?: ProgramLimits;
}

/** A compiler's own children meet its limits, and it reports their end in words. */
const LIMIT_SIGNS = {
  output: /File size limit exceeded|File too large|No space left on device/,
  memory: /java\.lang\.OutOfMemoryError|out of memory allocating|^MemoryError\b/m,
};

/** Compiles programs in a sandbox, once for each content, toolchain and set of flags. */
export class Compiler {
  private readonly versions = new Map<Language, string>();

  constructor(
    private readonly toolchain: string,
    private readonly cache?: Cache,
  ) {}

  /** Throws where the sandbox lacks the language: that must never read as a compile error. */
  async version(sandbox: Sandbox, language: Language): Promise<string> {
    const known = this.versions.get(language);
    if (known) return known;
    const { ending, log } = await sandbox.run({
      role: 'judge',
      argv: language.version,
      descriptors: { 1: { kind: 'log' } },
      limits: sandboxLimits(COMPILER_LIMITS),
    });
    if (failureOf(ending, COMPILER_LIMITS)) {
      throw new Error(`"${language.version.join(' ')}" fails in the sandbox: ${log.trim()}`);
    }
    const version = log.split('\n')[0] ?? '';
    this.versions.set(language, version);
    return version;
  }

  async compile(sandbox: Sandbox, request: Request): Promise<Compilation> {
    const { role, source, flags, others = [], limits = COMPILER_LIMITS } = request;
    const { language } = source;
    const main = language.prepare?.(source) ?? source;
    const texts = [{ name: main.name, text: main.text }, ...(request.support ?? [])];
    const argv = language.compile(main.name, flags, others);

    let cost: Cost = { cpuMs: 0, memoryBytes: 0 };
    const version = await this.version(sandbox, language);
    const build = await this.once([version, argv, texts], async () => {
      const job = { role, language, texts, main: main.name, argv, limits };
      const outcome = await runCompiler(sandbox, job);
      cost = { cpuMs: outcome.cpuMs, memoryBytes: outcome.memoryBytes };
      return buildOf(sandbox, job, outcome);
    });
    const message = source.note + build.message;
    const command = shellLine(language.shown.compile(main.name, flags));
    if (!build.ok) return { ok: false, message, command, ...cost };
    const parts = { role, language, texts, main: main.name, artifact: build.artifact, flags };
    return { ok: true, message, command, ...cost, program: new Program(parts) };
  }

  /** Builds only what the cache lacks. `ingredients` are all that decides the result. */
  async once(ingredients: readonly unknown[], make: () => Promise<Build>): Promise<Build> {
    const key = JSON.stringify([this.toolchain, ...ingredients]);
    const known = await this.recall(key);
    if (known) return known;
    const build = await make();
    await this.remember(key, build);
    return build;
  }

  private async recall(key: string): Promise<Build | null> {
    const entry = await this.cache?.get(key);
    if (!entry) return null;
    const end = entry.indexOf('\n');
    const message = JSON.parse(entry.toString('utf8', 0, end)) as string;
    return { ok: true, message, artifact: entry.subarray(end + 1) };
  }

  /** A failure is a verdict, and verdicts are never cached. */
  private async remember(key: string, build: Build): Promise<void> {
    if (!build.ok) return;
    const heading = Buffer.from(`${JSON.stringify(build.message)}\n`);
    await this.cache?.set(key, Buffer.concat([heading, build.artifact]));
  }
}

async function runCompiler(sandbox: Sandbox, job: Job): Promise<Outcome> {
  const inputs: Input[] = [];
  for (const { name, text } of job.texts) {
    inputs.push({ file: `source/${name}`, path: name });
    await sandbox.put(`source/${name}`, Buffer.from(text));
  }
  return sandbox.run({
    role: job.role,
    argv: job.argv,
    inputs,
    descriptors: { 1: { kind: 'log' } },
    collect: { directory: OUTPUT_DIRECTORY, prefix: 'compiled' },
    limits: sandboxLimits(job.limits),
  });
}

/** Takes what a build left out of the sandbox. */
export async function takeCollected(
  sandbox: Sandbox,
  collected: readonly string[],
): Promise<Map<string, Buffer>> {
  const files = new Map<string, Buffer>();
  for (const path of collected) {
    files.set(path, await buffer(sandbox.get(`compiled/${path}`)));
    await sandbox.drop(`compiled/${path}`);
  }
  return files;
}

async function buildOf(sandbox: Sandbox, job: Job, outcome: Outcome): Promise<Build> {
  const { ending, log, collected } = outcome;
  const ended = trueEnding(ending, log, LIMIT_SIGNS);
  const failure = failureOf(ended, job.limits);
  if (failure) {
    const lacking = /\bld: (?:error: )?cannot find (-l\w+)/.exec(log)?.[1];
    if (lacking && job.argv.includes(lacking)) throw new Error(`The sandbox lacks ${lacking}`);
    const explained = ended.cause === 'exited' && log !== '';
    return {
      ok: false,
      message: explained ? log : `The compiler stopped: ${failure.score}\n${log}`,
    };
  }

  const files = await takeCollected(sandbox, collected);
  const { artifact, note = '' } = job.language.pack?.(files, job.main) ?? {
    artifact: files.get(COMPILED_FILE),
  };
  if (artifact) return { ok: true, artifact, message: log + note };
  return { ok: false, message: log + (note || 'The compiler made no program\n') };
}
