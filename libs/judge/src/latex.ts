import { createHash } from 'node:crypto';
import { Refusal } from '#libs/errors';
import type { Input, Outcome, Sandbox } from '#libs/sandbox';
import type { ProgramLimits } from '#libs/store';
import { shellLine } from '#libs/text';
import { type Failure, failureOf } from './failure.js';
import { faultIn } from './latex-log.js';
import { sandboxLimits } from './limits.js';
import type { Execution } from './program.js';

export interface TypesetRequest {
  main: string;
  /** The main file, in UTF-8, and whatever it includes. */
  files: { name: string; content: Uint8Array | AsyncIterable<Uint8Array> }[];
}

export interface Typesetting {
  /** For display. */
  command: string;
  /** Of all passes together. The log is empty but for a fault. */
  execution: Execution;
  /** Comes from the sandbox: read it to its end before any other use of that. */
  pdf: AsyncIterable<Buffer> | null;
}

/** For each pass. */
const LIMITS: ProgramLimits = { cpuMs: 20_000, memoryMb: 512, outputKb: 65_536 };
const MAX_PASSES = 4;
const MAX_FILES = 500;
const MAX_NAME_BYTES = 255;

const OUTPUT = '+typeset+';
const JOB = 'typeset';
const PDF = `${JOB}.pdf`;
/** What one pass leaves for the next. */
const NOTES = /^[\w-]{1,64}\.(?!pdf$|log$)\w{1,8}$/;
const MAX_NOTES = 100;
const WANTS_RERUN = /\bRerun\b|\bundefined references\b|^No file typeset\.(?!aux)/m;

const ENV = {
  // A fixed clock, for the PDF's dates and ID.
  SOURCE_DATE_EPOCH: '0',
  FORCE_SOURCE_DATE: '1',
  // No absolute paths, so that a document cannot quote the host's files.
  openin_any: 'p',
  openout_any: 'p',
  // Or messages are broken at 79 columns.
  max_print_line: '1000',
};
/** A fixed seed, and no date in a title rather than that of the fixed clock. */
const PRELUDE = String.raw`\pdfsetrandomseed 1 \AtBeginDocument{\def\today{}}`;

const NO_PAGES: Failure = { verdict: 'RTE', score: 'The Document Has No Pages' };

/** Makes a PDF with pdflatex. The same files give the same bytes. */
export async function typeset(sandbox: Sandbox, request: TypesetRequest): Promise<Typesetting> {
  const { main, files } = request;
  checkNames(request);
  if (!(await hasTex(sandbox))) {
    throw new Refusal(
      'unavailable',
      'TeX is not installed yet. A new site installs it in its first minutes, so try again soon. ' +
        'If this stays, ask the operator to run "epm setup".',
    );
  }
  const inputs: Input[] = [];
  for (const { name, content } of files) {
    inputs.push({ file: `tex/${name}`, path: name });
    await sandbox.put(`tex/${name}`, content);
  }

  const outcome = await runPasses(sandbox, main, inputs);
  const failure =
    failureOf(outcome.ending, LIMITS) ?? (outcome.collected.includes(PDF) ? null : NO_PAGES);
  let log = '';
  if (failure) {
    const lastLine = await countLines(sandbox.get(`tex/${main}`));
    const fault = outcome.ending.cause === 'exited' && faultIn(outcome.log, main, lastLine);
    log = `${fault || `${main}: ${failure.score}`}\n`;
  }
  return {
    command: shellLine(['pdflatex', main]),
    execution: { ...outcome, log, failure, threadFailure: null },
    pdf: failure ? null : sandbox.get(`${OUTPUT}/${PDF}`),
  };
}

/** A new site judges before it has TeX. The format file is the last part to be installed. */
export async function hasTex(sandbox: Sandbox): Promise<boolean> {
  const { ending } = await sandbox.run({
    role: 'judge',
    argv: ['sh', '-c', 'kpsewhich -engine=pdftex pdflatex.fmt'],
    limits: sandboxLimits(LIMITS),
  });
  return ending.cause === 'exited' && ending.code === 0;
}

function checkNames({ main, files }: TypesetRequest): void {
  if (files.length > MAX_FILES) {
    throw new Refusal('too-large', `A document may have ${MAX_FILES} files at most.`);
  }
  const names = files.map(({ name }) => name);
  if (!names.includes(main)) throw new Refusal('invalid', `${main} is not among the files.`);
  const unusable = names.find(
    (name, index) =>
      Buffer.byteLength(name) > MAX_NAME_BYTES ||
      name.split('/').some((part) => ['', '.', '..', OUTPUT].includes(part)) ||
      // The main file's name is read as TeX.
      (name === main ? /[\p{Cc}\\{}%#~^$&"]/u : /\p{Cc}/u).test(name) ||
      names.some((other, at) => at !== index && `${other}/`.startsWith(`${name}/`)),
  );
  if (unusable !== undefined) {
    throw new Refusal(
      'invalid',
      `TeX cannot use the name ${JSON.stringify(unusable)}. Rename that file.`,
    );
  }
}

/** Runs pdflatex until its references have settled. */
async function runPasses(sandbox: Sandbox, main: string, sources: Input[]): Promise<Outcome> {
  const argv = [
    ...['pdflatex', '-no-shell-escape', '-interaction=nonstopmode', '-halt-on-error'],
    ...['-file-line-error', `-output-directory=${OUTPUT}`, `-jobname=${JOB}`],
    `${PRELUDE}\\input{${main}}`,
  ];
  const used = { cpuMs: 0, wallMs: 0, memoryBytes: 0 };
  let notes: Input[] = [];
  let earlierDigest = '';
  for (let pass = 1; ; pass++) {
    const outcome = await sandbox.run({
      role: 'judge',
      argv,
      env: ENV,
      inputs: [...sources, ...notes],
      descriptors: { 1: { kind: 'log' } },
      collect: { directory: OUTPUT, prefix: OUTPUT },
      limits: sandboxLimits(LIMITS),
    });
    used.cpuMs += outcome.cpuMs;
    used.wallMs += outcome.wallMs;
    used.memoryBytes = Math.max(used.memoryBytes, outcome.memoryBytes);
    const result = { ...outcome, ...used };
    if (failureOf(outcome.ending, LIMITS) || pass === MAX_PASSES) return result;
    if (pass === 1 && !WANTS_RERUN.test(outcome.log)) return result;

    notes = outcome.collected
      .filter((name) => NOTES.test(name))
      .sort()
      .slice(0, MAX_NOTES)
      .map((name) => ({ file: `${OUTPUT}/${name}`, path: `${OUTPUT}/${name}` }));
    const digest = await digestOf(sandbox, notes);
    if (digest === earlierDigest) return result;
    earlierDigest = digest;
  }
}

async function countLines(chunks: AsyncIterable<Buffer>): Promise<number> {
  let breaks = 0;
  let endsInBreak = false;
  for await (const chunk of chunks) {
    const lines = chunk.toString('latin1').split('\n');
    breaks += lines.length - 1;
    endsInBreak = lines.at(-1) === '';
  }
  return endsInBreak ? breaks : breaks + 1;
}

async function digestOf(sandbox: Sandbox, inputs: Input[]): Promise<string> {
  const hash = createHash('sha256');
  for (const { file } of inputs) for await (const chunk of sandbox.get(file)) hash.update(chunk);
  return hash.digest('hex');
}
