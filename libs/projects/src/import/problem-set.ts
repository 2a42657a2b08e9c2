import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Refusal } from '#libs/errors';
import { Budget } from './archive/budget.js';
import { ARCHIVE_ENDING, unpack } from './archive/unpack.js';
import { listDirectory, type Listing, SOURCES } from './directory.js';
import { readEpmProblem, type ReadProblem, type Skipped } from './epm-problem.js';
import { readIcpcProblem } from './icpc/icpc-problem.js';

/** A directory or a file on disk, and what the user calls it. */
export interface Place {
  path: string;
  label: string;
}

export interface FoundProblem extends Place {
  /** The folders of the set around it, the outermost first. */
  around: Place[];
  read: () => Promise<ReadProblem>;
}

/** The directory that is being imported, or an unpacked archive with what it may still unpack. */
interface Origin extends Place {
  budget?: Budget;
}

export interface ProblemSet {
  problems: FoundProblem[];
  skipped: Skipped[];
}

/** A wrapper folder, projects/, a project and a problem, with one to spare. */
const SEARCH_DEPTH = 5;

export const inside = ({ path, label }: Place, name: string): Place => ({
  path: join(path, name),
  label: join(label, name),
});

const nameOf = ({ path }: Place): string => basename(resolve(path));

async function kindOf(path: string, listing: Listing): Promise<'epm' | 'icpc' | 'samples' | null> {
  const { files, directories } = listing;
  const has = (pattern: RegExp): boolean => [...files.keys()].some((name) => pattern.test(name));
  if (files.has('problem.yaml') || files.has('domjudge-problem.ini')) return 'icpc';
  if (directories.includes(SOURCES) || has(/\.(ftest|run|optn)$/)) return 'epm';
  if (directories.includes('data')) {
    const data = await listDirectory(join(path, 'data'));
    if (data.directories.some((name) => name === 'secret' || name === 'sample')) return 'icpc';
  }
  if (directories.includes('problem_statement')) return 'icpc';
  if (!has(/\.in$/)) return null;
  return has(/\.(ans|out)$/) ? 'samples' : 'epm';
}

class Search {
  readonly set: ProblemSet = { problems: [], skipped: [] };
  private readonly archives: { archive: Place; around: Place[]; budget?: Budget }[] = [];
  private unpacked = 0;

  constructor(private readonly scratch: string) {}

  /** The folder has the archive's name, for a package that lies at the archive's root. */
  async unpack(archive: Place, budget: Budget): Promise<Origin> {
    const stem = basename(archive.label)
      .replace(ARCHIVE_ENDING, '')
      .replace(/^\.+|\0/g, '');
    const path = join(this.scratch, String(++this.unpacked), stem.slice(0, 60) || 'problem');
    await unpack(archive, path, budget);
    return { path, label: archive.label, budget };
  }

  async folder(place: Place, around: Place[], origin: Origin): Promise<void> {
    const listing = await listDirectory(place.path);
    const kind = await kindOf(place.path, listing);
    if (kind === 'samples') {
      this.skip(place, 'tests alone, in the form of neither an EPM problem nor an ICPC package');
    } else if (kind) {
      const read = (): Promise<ReadProblem> =>
        kind === 'epm' ? readEpmProblem(place.path) : readIcpcProblem(place.path, origin.path);
      this.set.problems.push({ ...place, around, read });
    } else if (around.length < SEARCH_DEPTH) {
      const within = [...around, place];
      for (const name of [...listing.files.keys()].filter((file) => ARCHIVE_ENDING.test(file)))
        this.archives.push({ archive: inside(place, name), around: within, budget: origin.budget });
      for (const name of listing.directories.filter((folder) => !folder.startsWith('+'))) {
        const inner = inside(place, name);
        await this.orSkip(inner, () => this.folder(inner, within, origin));
      }
    }
  }

  /** After the folders, since a package often lies beside an archive of itself. */
  async innerArchives(): Promise<void> {
    const { problems } = this.set;
    const folders = new Set(problems.map(nameOf));
    for (const { archive, around, budget } of this.archives) {
      const known = problems.length;
      if (folders.has(nameOf(archive).replace(ARCHIVE_ENDING, ''))) {
        this.skip(archive, 'a folder holds a problem of the same name');
        continue;
      }
      await this.orSkip(archive, async () => {
        try {
          const place = await this.unpack(archive, budget ?? new Budget());
          await this.folder(place, around, place);
        } catch (error) {
          // An archive within another spends that one's budget, and takes it down with it.
          if (!(error instanceof Refusal) || (budget && error.kind === 'too-large')) throw error;
          problems.push({ ...archive, around, read: () => Promise.reject(error) });
        }
      });
      for (const problem of problems.splice(known)) {
        if (!folders.has(nameOf(problem))) problems.push(problem);
        else this.skip(problem, 'a folder holds a problem of the same name');
      }
    }
  }

  /** A place without any problem is reported once, and not folder by folder. */
  private async orSkip(place: Place, search: () => Promise<void>): Promise<void> {
    const count = (): number => this.set.problems.length + this.archives.length;
    const [found, skipped] = [count(), this.set.skipped.length];
    await search();
    if (count() > found || this.set.skipped[skipped]?.path === place.label) return;
    this.set.skipped.length = skipped;
    this.skip(place, 'it holds no problem');
  }

  private skip({ label }: Place, reason: string): void {
    this.set.skipped.push({ path: label, reason });
  }
}

/** The problems in a directory or an archive. They can be read while the directory `scratch` lasts. */
export async function findProblems(source: Place, scratch: string): Promise<ProblemSet> {
  const search = new Search(scratch);
  const isArchive = (await stat(source.path).catch(() => null))?.isFile();
  const root = isArchive ? await search.unpack(source, new Budget()) : source;
  await search.folder(root, [], root);
  await search.innerArchives();
  if (search.set.problems.length > 0) return search.set;
  if (isArchive) {
    const signs =
      'an ICPC package has problem.yaml or data/secret, and an EPM problem .ftest files';
    throw new Refusal('invalid', `${source.label} holds no problem: ${signs}.`);
  }
  // A directory that is named outright is a problem, though it has no tests yet.
  const read = (): Promise<ReadProblem> => readEpmProblem(root.path);
  return { problems: [{ ...root, around: [], read }], skipped: [] };
}

/** Reads the one problem of a directory or archive, whose files last as long as `use`. */
export async function withOneProblem<T>(
  path: string,
  use: (problem: ReadProblem) => Promise<T>,
): Promise<T> {
  const scratch = await mkdtemp(join(tmpdir(), 'epm-unpacked-'));
  try {
    const { problems } = await findProblems({ path, label: path }, scratch);
    const [problem] = problems;
    if (problem && problems.length === 1) return await use(await problem.read());
    const advice = `Name one, such as ${problem?.label ?? ''}`;
    throw new Refusal('invalid', `${path} holds ${problems.length} problems. ${advice}.`);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
