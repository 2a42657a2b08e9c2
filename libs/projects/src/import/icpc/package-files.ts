import { createReadStream } from 'node:fs';
import { readdir, readlink, realpath, stat } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { messageOf, Refusal } from '#libs/errors';
import type { NewVersion } from '#libs/store';
import { decodeText } from '#libs/text';
import { checkSize, MAX_FILE_BYTES } from '../directory.js';

const MAX_FILES = 100_000;
const MAX_TEXT_BYTES = 2 ** 20;
const CLUTTER = /^(\.(?!timelimit$)|(__MACOSX|__pycache__|__proto__|Thumbs\.db|desktop\.ini)$)/;
/** Without one of these, verdicts would change. */
const JUDGED =
  /^(problem\.yaml|\.timelimit|domjudge-problem\.ini|output_validators?(\/.*)?|data(\/(sample|secret)(\/.*\.(in|ans|yaml)|(\/[^./]+)*))?)$/;
/** What no student sees, and so may come from anywhere on the importer's own disk. */
const HIDDEN = /^(data\/secret|output_validators?|submissions)(\/|$)/;

const isWithin = (directory: string, path: string): boolean =>
  path === directory || path.startsWith(`${directory}/`);

export function refuse(path: string, fault: string): never {
  throw new Refusal('invalid', `${path}: ${fault}.`);
}

/** The first few of many, for a message. */
export function someOf(paths: readonly string[]): string {
  const more = paths.length > 5 ? ` and ${paths.length - 5} more` : '';
  return paths.slice(0, 5).join(', ') + more;
}

export type PackageTexts = Pick<PackageFiles, 'has' | 'text' | 'warnings'>;

/** The files of a package by their paths within it, with links resolved. */
export class PackageFiles {
  readonly warnings: string[] = [];
  readonly skipped: { path: string; reason: string }[] = [];
  /** A source of null makes an empty file. */
  private readonly files = new Map<string, { source: string | null; bytes: number }>();
  private visited = 0;

  private constructor(
    private readonly root: string,
    private readonly boundary: string,
  ) {}

  /** `boundary` is the directory that is being imported, which may hold other packages too. */
  static async read(directory: string, boundary: string): Promise<PackageFiles> {
    const files = new PackageFiles(await realpath(directory), await realpath(boundary));
    await files.walk('', [files.root]);
    return files;
  }

  has(path: string): boolean {
    return this.files.has(path);
  }

  /** At any depth, each with the folder's name before it. */
  under(folder: string): string[] {
    return [...this.files.keys()].filter((path) => path.startsWith(`${folder}/`));
  }

  stream(path: string, end?: number): AsyncIterable<Buffer> {
    const source = this.files.get(path)?.source;
    return source ? createReadStream(source, { end }) : Readable.from([]);
  }

  start(path: string): Promise<Buffer> {
    return buffer(this.stream(path, 4095));
  }

  async bytes(path: string, most = MAX_TEXT_BYTES): Promise<Buffer> {
    checkSize(path, this.files.get(path)?.bytes ?? 0, most);
    return buffer(this.stream(path));
  }

  async text(path: string, most?: number): Promise<string> {
    const { text, guessed } = decodeText(await this.bytes(path, most), path);
    if (guessed) this.warnings.push(`${path} is not UTF-8, and was read as ${guessed}.`);
    return text;
  }

  /** Gives `path` the content of `original`, or none. */
  put(path: string, original?: string): void {
    this.files.set(path, this.files.get(original ?? '') ?? { source: null, bytes: 0 });
  }

  leaveOut(path: string, reason: string): void {
    this.files.delete(path);
    this.skipped.push({ path, reason });
  }

  forVersion(): NewVersion['files'] {
    return [...this.files.keys()].map((path) => ({ path, content: () => this.stream(path) }));
  }

  /** `trail` holds the real paths of the folder and of those around it, the innermost first. */
  private async walk(folder: string, trail: [string, ...string[]]): Promise<void> {
    const entries = await readdir(trail[0], { withFileTypes: true }).catch((error: unknown) =>
      refuse(folder || '.', `it cannot be read: ${messageOf(error)}`),
    );
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = folder + entry.name;
      if (++this.visited > MAX_FILES) refuse(path, `the package has over ${MAX_FILES} files`);
      if (path === '+priv+') continue;
      if (CLUTTER.test(entry.name) || path.startsWith('+')) {
        this.leaveOut(path, 'not part of the package');
        continue;
      }
      const place = join(trail[0], entry.name);
      const source = entry.isSymbolicLink() ? await this.follow(path, place, trail) : place;
      if (source === null) continue;
      const status = await stat(source).catch(() => null);
      if (/[\p{Cc}\\]/u.test(entry.name) || !status) this.lose(path, 'its name cannot be used');
      else if (status.isDirectory()) await this.walk(`${path}/`, [source, ...trail]);
      else if (!status.isFile()) this.lose(path, 'it is not a plain file');
      else if (status.size > MAX_FILE_BYTES) this.lose(path, 'it is larger than 256 MiB');
      else this.files.set(path, { source, bytes: status.size });
    }
  }

  private async follow(path: string, place: string, trail: string[]): Promise<string | null> {
    const source = await realpath(place).catch(() => null);
    const target = await readlink(place);
    const link = place.endsWith(`/${target}`) ? 'it is a link' : `it is a link to ${target}`;
    if (source === null) return this.lose(path, `${link} that leads to no file`);
    if (trail.some((folder) => isWithin(source, folder)))
      return this.lose(path, `${link} that leads in a circle`);
    if (isWithin(this.root, source)) return source;
    if (!isWithin(this.boundary, source) && !HIDDEN.test(path))
      return this.lose(path, `${link}, which leaves the package`);
    // What lies in a linked folder was named with the folder.
    if (!relative(this.root, place).startsWith('..'))
      this.warnings.push(`${path}: ${link}, which leaves the package. Its content is copied.`);
    return source;
  }

  private lose(path: string, reason: string): null {
    if (JUDGED.test(path)) refuse(path, reason);
    this.leaveOut(path, reason);
    return null;
  }
}
