import { isDeepStrictEqual } from 'node:util';
import { Parser, type ReadEntry } from 'tar';
import { hasCode, Refusal } from '#libs/errors';
import { DATA_FORMAT, type FileSink, type Restoration } from '#libs/store';
import { parseJson } from '#libs/text';
import {
  ARCHIVE_FORMAT,
  formatsSchema,
  LABEL,
  type Label,
  labelSchema,
  NOTES,
  SEAL,
  sealSchema,
  Tally,
  WITHDRAWAL,
  withdrawalSchema,
} from './archive.js';

const MAX_NOTE_BYTES = 2 ** 16;

const invalid = (why: string): Refusal => new Refusal('invalid', why);
const noBackup = (): Refusal => invalid('it was not made by "epm backup"');

/** Builds a site of an uncompressed archive. A refusal's message follows the archive's name. */
export class Unpacking {
  readonly tally = new Tally();
  private label?: Label;
  private isSealed = false;
  /** Takes the content of the entry that is being read. */
  private sink?: FileSink;

  constructor(private readonly site: Restoration) {}

  async read(tar: AsyncIterable<Buffer>): Promise<Label> {
    // The parser calls back within write(), so a throw below ends the loop, and nothing piles up.
    const parser = new Parser({ strict: true, brotli: false, zstd: false });
    const begin = (entry: ReadEntry): void => this.begin(entry);
    parser.on('entry', begin).on('ignoredEntry', begin);
    parser.on('error', (error: Error) => {
      throw this.label ? invalid(`it is damaged (${error.message})`) : noBackup();
    });
    try {
      for await (const chunk of tar) parser.write(chunk);
    } finally {
      this.endEntry();
    }
    if (!this.label) throw noBackup();
    if (!this.isSealed) throw invalid('it is cut short');
    return this.label;
  }

  private begin(entry: ReadEntry): void {
    const { path } = entry;
    if (!this.label && path !== LABEL) throw noBackup();
    if (this.isSealed) throw invalid(`${path} has been added to it`);
    const isCounted = path !== SEAL;
    if (isCounted)
      this.tally.begin({ type: entry.type, path, size: entry.size, linkpath: entry.linkpath });
    if (path.startsWith(NOTES)) this.beginNote(entry);
    else this.place(entry);
    entry.on('end', () => this.endEntry());
    entry.on('data', (chunk) => {
      if (isCounted) this.tally.add(chunk);
      this.sink?.write(chunk);
    });
  }

  private endEntry(): void {
    const { sink } = this;
    this.sink = undefined;
    sink?.close();
  }

  private place({ type, path, linkpath = '', mode = 0o600, mtime = new Date() }: ReadEntry): void {
    try {
      if (type === 'Directory') this.site.addDirectory(path.replace(/\/$/, ''), mode);
      else if (type === 'Link') this.site.addLink(path, linkpath);
      else if (type === 'File') this.sink = this.site.addFile(path, mode, mtime);
      else throw invalid(`${path} is of the type ${type}, which no backup holds`);
    } catch (error) {
      if (!hasCode(error, 'EEXIST', 'ENOENT', 'ENOTDIR')) throw error;
      throw invalid(`it is damaged (${path} does not fit the entries before it)`);
    }
  }

  private beginNote({ path, size }: ReadEntry): void {
    if (size > MAX_NOTE_BYTES) throw invalid(`it is damaged (${path} is too long)`);
    const chunks: Buffer[] = [];
    this.sink = {
      write: (chunk) => void chunks.push(chunk),
      close: () => {
        const content = Buffer.concat(chunks);
        if (content.length === size) this.readNote(path, content);
      },
    };
  }

  private readNote(path: string, content: Buffer): void {
    if (path === WITHDRAWAL) {
      this.site.withdraw(parseJson(content, path, withdrawalSchema).path);
    } else if (path === LABEL) {
      const { archiveFormat, dataFormat } = parseJson(content, path, formatsSchema);
      if (archiveFormat > ARCHIVE_FORMAT || dataFormat > DATA_FORMAT)
        throw invalid('a newer EPM made it, in a format that this one cannot read. Upgrade EPM');
      this.label = parseJson(content, path, labelSchema);
    } else if (path === SEAL) {
      if (!isDeepStrictEqual(parseJson(content, path, sealSchema), this.tally.seal()))
        throw invalid('it is damaged (its content does not match its checksum)');
      this.isSealed = true;
    }
  }
}
