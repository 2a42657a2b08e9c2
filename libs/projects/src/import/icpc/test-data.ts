import { posix } from 'node:path';
import { z } from 'zod';
import type { Metadata } from './metadata.js';
import { type PackageFiles, refuse, someOf } from './package-files.js';
import { number, readYaml, words } from './yaml-file.js';

const maxScore = z.union(
  [z.literal('unbounded'), number.refine((score) => score >= 0)],
  'must be a number of points, or unbounded',
);
const aggregation = z.enum(['pass-fail', 'sum', 'min'], 'must be pass-fail, sum or min');
const validatorArgs = z.union(
  [words, z.object({ flags: words }).transform(({ flags }) => flags)],
  'must be words, or a list of them',
);

const settingsSchema = z
  .object({
    on_reject: z.enum(['break', 'continue'], 'must be break or continue'),
    grading: z.enum(['default', 'custom'], 'must be default or custom'),
    grader_flags: words,
    accept_score: number,
    reject_score: number,
    range: words,
    max_score: maxScore,
    score_aggregation: aggregation,
    require_pass: words,
    /** Where drafts kept the last three. */
    scoring: z.object({ score: maxScore, aggregation, require_pass: words }).partial(),
    output_validator_flags: validatorArgs,
    output_validator_args: validatorArgs,
    args: words,
  })
  .partial();
export type Settings = z.infer<typeof settingsSchema>;

const KNOWN_KEYS = [
  ...Object.keys(settingsSchema.shape),
  ...['input_validator_flags', 'input_validator_args', 'static_validator_args'],
  ...['static_validation_score', 'input_visualizer_args', 'output_visualizer_args'],
  ...['full_feedback', 'hint', 'description'],
];

export interface Case {
  /** Its path under data/, less the extension. */
  name: string;
  /** For the validator, with the file that gives them. */
  args: { words: string[]; file: string };
}

/** A folder under data/ that holds tests. */
export interface Folder {
  /** Its path under data/; that of data/ itself is empty. */
  name: string;
  /** Its testdata.yaml or test_group.yaml. */
  file: string | null;
  settings: Settings;
  /** In the order of judging. */
  members: (Folder | Case)[];
}

export const isFolder = (member: Folder | Case): member is Folder => 'members' in member;

export const casesIn = (member: Folder | Case): Case[] =>
  isFolder(member) ? member.members.flatMap(casesIn) : [member];

const MAX_NAME_BYTES = 200;
const BYTE_ORDER_MARK = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)/;
const NOT_JUDGED = /^data\/(invalid_\w+|valid_\w+|bad|fuzz|testing_tool_test)\//;

/** Reads and checks data/sample and data/secret. */
export async function readTestData(files: PackageFiles, metadata: Metadata): Promise<Folder> {
  const all = files.under('data');
  const isJudged = (path: string): boolean => /^data\/(sample|secret)\//.test(path);
  const paths = all.filter(isJudged);
  paths.forEach(checkName);
  const basesOf = (ending: string): string[] =>
    paths.filter((path) => path.endsWith(ending)).map((path) => path.slice(0, -ending.length));
  const bases = basesOf('.in');
  if (bases.length === 0) refuse('data/secret', 'it holds no test, such as 1.in with 1.ans');

  const warn = (odd: string[], fault: string): void => {
    if (odd.length > 0) files.warnings.push(`${someOf(odd)}: ${fault}.`);
  };
  warn(
    all.filter((path) => path.endsWith('.in') && !isJudged(path) && !NOT_JUDGED.test(path)),
    'not judged, since tests lie in data/sample and data/secret',
  );
  warn(
    basesOf('.ans').flatMap((base) => (files.has(`${base}.in`) ? [] : `${base}.ans`)),
    'not judged, for want of a .in file',
  );
  if (!bases.some((base) => base.startsWith('data/secret/')))
    warn(['data/secret'], 'it holds no test, so only the samples are judged');
  for (const answer of bases.map((base) => `${base}.ans`).filter((path) => !files.has(path))) {
    // An interactive validator seldom reads the answer, and many packages leave it out.
    if (metadata.isInteractive) files.put(answer);
    else refuse(answer, 'it is missing, though its .in file is there');
  }
  const marked: string[] = [];
  const ofWindows: string[] = [];
  for (const path of bases.flatMap((base) => [`${base}.in`, `${base}.ans`])) {
    const start = await checkedStart(files, path);
    if (BYTE_ORDER_MARK.test(start)) marked.push(path);
    else if (start.includes('\r\n')) ofWindows.push(path);
  }
  warn(
    marked,
    'the byte-order mark is kept, and can fail right solutions. Save as UTF-8 without it',
  );
  warn(ofWindows, 'saved with Windows line ends, and kept byte for byte');

  const names = bases.map((base) => base.split('/').slice(1));
  return new TreeReader(files, metadata).folder('', names, { words: [], file: '' });
}

function checkName(path: string): void {
  if (/\.files\//.test(path)) refuse(path, 'EPM gives a solution no files but its standard input');
  const [ending] = /\.(in|ans)$/i.exec(path) ?? [];
  if (!ending) return;
  if (ending !== ending.toLowerCase())
    refuse(path, `it would be ignored. Rename it to end in ${ending.toLowerCase()}`);
  if (Buffer.byteLength(posix.basename(path)) > MAX_NAME_BYTES)
    refuse(path, `a test's name may have ${MAX_NAME_BYTES} bytes at most`);
}

/** Catches what a checkout leaves in place of a file's content. */
async function checkedStart(files: PackageFiles, path: string): Promise<string> {
  const start = (await files.start(path)).toString('latin1');
  if (start.startsWith('version https://git-lfs.'))
    refuse(path, 'it is a Git LFS pointer, not the test. Run "git lfs pull"');
  const original = /^[^\n]+\.(in|ans)$/.test(start) && posix.join(path, '..', start);
  if (original && original !== path && files.has(original)) {
    files.put(path, original);
    files.warnings.push(`${path} holds only the path ${start}, and is taken for a link to it.`);
  }
  return start;
}

class TreeReader {
  constructor(
    private readonly files: PackageFiles,
    private readonly metadata: Metadata,
  ) {}

  /** `tests` are the paths of those within the folder, in parts. */
  async folder(name: string, tests: string[][], inherited: Case['args']): Promise<Folder> {
    const [file = null, rival] = ['test_group.yaml', 'testdata.yaml']
      .map((base) => posix.join('data', name, base))
      .filter((path) => this.files.has(path));
    if (rival) this.files.warnings.push(`${rival} is ignored, since ${file ?? ''} is there.`);
    const { settings, args } = await this.settings(file, inherited);

    const members: Folder['members'] = [];
    const inner = new Map<string, string[][]>();
    for (const [first = '', ...rest] of tests) {
      const path = posix.join(name, first);
      if (rest.length === 0) members.push(await this.case(path, args));
      else if (!inner.get(path)?.push(rest)) inner.set(path, [rest]);
    }
    for (const [path, within] of inner) members.push(await this.folder(path, within, args));
    return { name, file, settings, members: members.sort((a, b) => (a.name < b.name ? -1 : 1)) };
  }

  private async case(name: string, inherited: Case['args']): Promise<Case> {
    const file = `data/${name}.yaml`;
    const { args } = await this.settings(this.files.has(file) ? file : null, inherited);
    return { name, args };
  }

  private async settings(
    file: string | null,
    inherited: Case['args'],
  ): Promise<{ settings: Settings; args: Case['args'] }> {
    if (file === null) return { settings: {}, args: inherited };
    const settings = await readYaml(
      this.files,
      file,
      settingsSchema.loose(),
      this.metadata.constants,
    );
    const strays = Object.keys(settings).filter((key) => !KNOWN_KEYS.includes(key));
    if (strays.length > 0)
      this.files.warnings.push(`${file}: EPM does not know ${someOf(strays)}, and ignores it.`);
    if (settings.args?.length) refuse(file, 'EPM cannot pass args to a solution');
    if (settings.grading === 'custom') refuse(file, 'EPM cannot run a custom grader');
    const own = settings.output_validator_args ?? settings.output_validator_flags;
    return { settings, args: own ? { words: own, file } : inherited };
  }
}
