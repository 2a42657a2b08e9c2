import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, join, parse, resolve } from 'node:path';
import { Refusal } from '#libs/errors';
import { languageOfFile, MAX_SOURCE_BYTES } from '#libs/judge';
import { applyOptions, type Options, parseOptions, parseRunFile } from '#libs/problems';
import type { Helper, Manifest, NewVersion, ProgramLimits } from '#libs/store';
import { decodeText, normaliseLines } from '#libs/text';
import {
  checkSize,
  listDirectory,
  MAX_FILE_BYTES,
  MAX_STATEMENT_BYTES,
  SOURCES,
} from './directory.js';
import { basesOf, stemOf } from './epm-stem.js';
import { warningsAbout } from './test-warnings.js';

export interface ReadProblem extends NewVersion {
  /** The directory's own name, which need not be a valid one. */
  name: string;
  warnings: string[];
  /** What lies in the directory and is not in the version. */
  skipped: Skipped[];
}

export interface Skipped {
  path: string;
  reason: string;
}

const TEST_NAME = /^[\p{L}\p{N}][\p{L}\p{N}_. -]*$/u;

/** Reads and checks a problem directory in EPM's own form. */
export async function readEpmProblem(path: string): Promise<ReadProblem> {
  const directory = resolve(path);
  const top = await listDirectory(path);
  if (top.files.has('problem.yaml')) {
    throw new Refusal('invalid', `${path} is an ICPC package; only EPM directories can be read.`);
  }
  const sizes = new Map([...top.files].filter(([name]) => !name.startsWith('+')));
  if (top.directories.includes(SOURCES)) {
    const sources = await listDirectory(join(directory, SOURCES));
    for (const [name, size] of sources.files) sizes.set(`${SOURCES}/${name}`, size);
  }
  const skipped = top.directories
    .filter((name) => name !== SOURCES)
    .map((name) => ({ path: name, reason: `an EPM problem has no folder but ${SOURCES}` }));
  return { ...(await new EpmDirectory(directory, sizes).read()), skipped };
}

class EpmDirectory {
  private readonly paths: Set<string>;
  private readonly warnings: string[] = [];
  private readonly stem: string;

  constructor(
    private readonly directory: string,
    private readonly sizes: ReadonlyMap<string, number>,
  ) {
    this.paths = new Set(sizes.keys());
    this.stem = stemOf(basename(directory), [...this.paths]);
  }

  async read(): Promise<Omit<ReadProblem, 'skipped'>> {
    for (const path of this.paths) {
      this.checkSize(path, MAX_FILE_BYTES);
      this.checkSpelling(path);
    }
    const { generatorLimits, filterLimits, ...settings } = applyOptions(await this.options());
    const runs = await this.runs();
    const tests = this.tests();
    const submitRuns = runs.filter(({ name }) => name.startsWith('submit-'));
    const submitTests =
      submitRuns.length > 0
        ? submitRuns.flatMap((run) => run.tests)
        : tests.map(({ name }) => name);
    if (submitTests.length === 0)
      this.warnings.push('With no tests, every submit is a Judge Error.');

    const generator = this.helper('generate', generatorLimits);
    const statement = [`${this.stem}.md`, `${this.stem}.pdf`, `${SOURCES}/${this.stem}.tex`].find(
      (path) => this.paths.has(path),
    );
    const manifest: NewVersion['manifest'] = {
      origin: 'epm',
      title: (await this.titleIn(statement)) ?? basename(this.directory),
      statement: statement ?? null,
      tests,
      runs,
      submit: { runs: submitRuns.map(({ name }) => name), tests: [...new Set(submitTests)] },
      groups: [],
      generator: generator ?? { kind: 'strip-comments' },
      filter: this.helper('filter', filterLimits) ?? { kind: 'copy' },
      ...settings,
    };
    for (const path of tests.flatMap(({ input, answer }) => [input, answer])) {
      this.warnings.push(
        ...(await warningsAbout(path, this.stream(path), !generator && path.endsWith('.in'))),
      );
    }
    const files = [...this.paths].map((path) => ({ path, content: () => this.stream(path) }));
    return { name: basename(this.directory), manifest, files, warnings: this.warnings };
  }

  private async options(): Promise<Options> {
    const name = `${this.stem}.optn`;
    const stray = basesOf(this.paths, '.optn').find((base) => base !== this.stem);
    if (!this.paths.has(name)) {
      if (stray === undefined) return parseOptions();
      throw new Refusal('invalid', `${stray}.optn would be ignored. Rename it to ${name}.`);
    }
    const options = parseOptions({ name, content: await this.readSmall(name) });
    if (
      options['scoring-float'].length === 0 &&
      Number(options['scoring-abs']) + Number(options['scoring-rel']) > 0
    ) {
      this.warnings.push(`${name}: scoring-abs and scoring-rel do nothing without scoring-float.`);
    }
    return options;
  }

  private async runs(): Promise<Manifest['runs']> {
    const runs: Manifest['runs'] = [];
    for (const name of basesOf(this.paths, '.run')) {
      const file = `${name}.run`;
      runs.push({ name, tests: parseRunFile(await this.readSmall(file), file, this.paths) });
    }
    return runs;
  }

  private tests(): Manifest['tests'] {
    return basesOf(this.paths, '.in').flatMap((name) => {
      const [input, answer] = [`${name}.in`, `${name}.ftest`];
      if (!TEST_NAME.test(name)) {
        const rule = 'use letters, digits, dashes and underscores';
        throw new Refusal('invalid', `${JSON.stringify(input)} cannot name a test: ${rule}.`);
      }
      if (this.paths.has(answer))
        return { name, input, answer, sample: name.startsWith('00-'), group: null };
      this.warnings.push(`${input} has no ${answer}, and is left out.`);
      return [];
    });
  }

  private helper(prefix: 'generate' | 'filter', limits: ProgramLimits): Helper | null {
    const name = `${prefix}-${this.stem}`;
    const [main, rival] = this.programs(name);
    if (!main) {
      const unusable = [...this.paths].find((path) => parse(path).name === name);
      if (!unusable) return null;
      throw new Refusal('invalid', `${unusable} is not a source in a language that EPM knows.`);
    }
    if (rival) throw new Refusal('invalid', `Both ${main} and ${rival} make ${name}. Remove one.`);
    this.checkSize(main, MAX_SOURCE_BYTES);
    const support = [...this.paths].filter(
      (path) => parse(path).dir === parse(main).dir && /\.(h|hh|hpp)$/i.test(path),
    );
    return { kind: 'program', program: { main, support }, limits };
  }

  /** Those in +sources+, else those at the top, where a working directory links to them. */
  private programs(name: string): string[] {
    const all = [...this.paths].filter((path) => parse(path).name === name && languageOfFile(path));
    const sources = all.filter((path) => path.startsWith(`${SOURCES}/`));
    return sources.length > 0 ? sources : all;
  }

  private async titleIn(statement: string | undefined): Promise<string | undefined> {
    if (!statement?.endsWith('.md')) return undefined;
    const { text } = decodeText(await this.readSmall(statement, MAX_STATEMENT_BYTES), statement);
    // A line of code may start with # too, and a heading may end with it.
    const prose = text.replace(/^(```|~~~).*?(^\1|$(?!\n))/gms, '');
    return /^# +(.{1,200})/m
      .exec(prose)?.[1]
      ?.replace(/ #+ *$/, '')
      .trim();
  }

  /** A file that would be passed over for its spelling alone changes verdicts unseen. */
  private checkSpelling(path: string): void {
    const { name, ext } = parse(path);
    const helper =
      languageOfFile(path) && /^(generate|filter)[-_ ]/i.exec(name)?.[1]?.toLowerCase();
    const isJudgeFile = /^\.(in|ftest|run|optn)$/i.test(ext) && !path.includes('/');
    const rightName = helper && name !== this.stem ? `${helper}-${this.stem}` : name;
    const right = rightName + (isJudgeFile ? ext.toLowerCase() : ext);
    if (right === name + ext) return;
    const loosely = (text: string): string => text.toLowerCase().replace(/[-_ ]/g, '');
    if (loosely(right) === loosely(name + ext)) {
      throw new Refusal('invalid', `${path} would be ignored. Rename it to ${right}.`);
    }
    this.warnings.push(`${path} is not used. To use it, rename it to ${right}.`);
  }

  private stream(path: string): AsyncIterable<Buffer> {
    const bytes = createReadStream(join(this.directory, path)) as AsyncIterable<Buffer>;
    return /\.(in|ftest)$/.test(path) ? normaliseLines(bytes) : bytes;
  }

  private readSmall(path: string, most = MAX_SOURCE_BYTES): Promise<Buffer> {
    this.checkSize(path, most);
    return readFile(join(this.directory, path));
  }

  private checkSize(path: string, most: number): void {
    checkSize(path, this.sizes.get(path) ?? 0, most);
  }
}
