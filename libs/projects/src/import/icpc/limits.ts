import { languageOfFile } from '#libs/judge';
import type { Manifest, ProgramLimits } from '#libs/store';
import { DOMJUDGE_INI, type Metadata, PROBLEM_YAML } from './metadata.js';
import { type PackageFiles, type PackageTexts, refuse } from './package-files.js';
import { positive } from './yaml-file.js';

export const TIME_LIMIT_FILE = '.timelimit';

const GUESSED_SECONDS = 5;
const MAX_SECONDS = 300;
const [MIN_MEMORY_MB, MAX_MEMORY_MB] = [16, 4096];
const MAX_OUTPUT_MB = 256;
/** What contests give Java. */
const JAVA_STACK_MB = 64;

const toMs = (seconds: number): number => Math.max(1, Math.round(seconds * 1000));
const outputKb = (megabytes: number): number =>
  Math.ceil(Math.min(megabytes, MAX_OUTPUT_MB) * 1024);

export async function readLimits(
  files: PackageFiles,
  metadata: Metadata,
): Promise<Pick<Manifest, 'limits' | 'timeRule'>> {
  const { memory, output } = metadata.limits;
  if (memory < MIN_MEMORY_MB || memory > MAX_MEMORY_MB)
    refuse(PROBLEM_YAML, `limits.memory must be from ${MIN_MEMORY_MB} to ${MAX_MEMORY_MB} MiB`);
  if (output > MAX_OUTPUT_MB)
    files.warnings.push(`${PROBLEM_YAML}: limits.output is cut to ${MAX_OUTPUT_MB} MiB.`);
  const seconds = await givenSeconds(files, metadata);
  const cpuMs = toMs(seconds ?? GUESSED_SECONDS);
  const limits = {
    cpuMs: { native: cpuMs, java: cpuMs, python: cpuMs },
    memoryMb: Math.ceil(memory),
    javaHeapMb: Math.ceil(memory),
    javaStackMb: JAVA_STACK_MB,
    outputKb: outputKb(output),
  };
  if (seconds !== null) return { limits };
  if (!files.under('submissions/accepted').some((path) => languageOfFile(path))) {
    files.warnings.push(
      'The package gives no time limit, and has no accepted solution in a language of EPM to ' +
        `measure one by. The limit is ${GUESSED_SECONDS} s: write another into ${TIME_LIMIT_FILE}.`,
    );
  }
  return { limits, timeRule: timeRuleOf(metadata) };
}

function timeRuleOf({ limits, isLegacy }: Metadata): Manifest['timeRule'] {
  const given = limits.time_multipliers?.ac_to_time_limit ?? limits.time_multiplier;
  return { multiplier: given ?? (isLegacy ? 5 : 2), stepMs: toMs(limits.time_resolution) };
}

export async function givenSeconds(
  files: PackageTexts,
  metadata: Metadata,
): Promise<number | null> {
  const inFile = files.has(TIME_LIMIT_FILE) ? await files.text(TIME_LIMIT_FILE) : '';
  const [first, ...others] = [
    { file: PROBLEM_YAML, text: String(metadata.limits.time_limit ?? '') },
    { file: TIME_LIMIT_FILE, text: inFile.trim() },
    { file: DOMJUDGE_INI, text: metadata.ini.get('timelimit') ?? '' },
  ].filter(({ text }) => text !== '');
  if (!first) return null;
  const seconds = positive.safeParse(first.text).data;
  if (seconds === undefined || seconds > MAX_SECONDS) {
    const given = JSON.stringify(first.text.slice(0, 40));
    refuse(first.file, `the time limit ${given} is not a number of seconds up to ${MAX_SECONDS}`);
  }
  for (const { file } of others.filter(({ text }) => Number(text) !== seconds))
    files.warnings.push(`${file}: its time limit gives way to the ${seconds} s of ${first.file}.`);
  return seconds;
}

export function validatorLimits({ limits }: Metadata): ProgramLimits {
  return {
    cpuMs: toMs(Math.min(limits.validation_time, MAX_SECONDS)),
    memoryMb: Math.ceil(Math.min(Math.max(limits.validation_memory, MIN_MEMORY_MB), MAX_MEMORY_MB)),
    outputKb: outputKb(limits.validation_output),
  };
}
