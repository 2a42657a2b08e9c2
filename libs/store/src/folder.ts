import type { z } from 'zod';
import { list } from './disk.js';
import { within } from './paths.js';
import { readRecord } from './reading.js';
import { recordText, type Writer } from './writer.js';

/** A directory of JSON records of one kind, under any names. */
export class Folder<T> {
  constructor(
    private readonly directory: string,
    private readonly schema: z.ZodType<T>,
    private readonly writer: Writer,
  ) {}

  get(name: string): Promise<T | null> {
    return readRecord(this.pathOf(name), this.schema);
  }

  put(name: string, record: T): Promise<void> {
    return this.writer.replace(this.pathOf(name), recordText(record));
  }

  remove(name: string): Promise<boolean> {
    return this.writer.remove(this.pathOf(name));
  }

  async entries(): Promise<[name: string, record: T][]> {
    const entries: [string, T][] = [];
    for (const name of (await list(this.directory)).map(decodeURIComponent)) {
      const record = await this.get(name);
      if (record) entries.push([name, record]);
    }
    return entries;
  }

  private pathOf(name: string): string {
    return within(this.directory, encodeURIComponent(name));
  }
}
