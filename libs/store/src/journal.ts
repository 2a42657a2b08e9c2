import { join } from 'node:path';
import { z } from 'zod';
import { inBatches } from './batches.js';
import {
  DamagedRecord,
  exists,
  highestNumber,
  numbersIn,
  readFreshRecord,
  readRecord,
} from './reading.js';
import { recordText, type Writer } from './writer.js';

const BUNDLES = '+bundles+';
const BUNDLE_PAGES = 256;

export interface JournalFlaws {
  /** The path of the first page of each stretch that is missing. */
  gaps: string[];
  damaged: DamagedRecord[];
}

/**
 * A history kept as files 1, 2, 3 and so on. Each page is created once, and only after the one
 * before it, so all hosts agree on one order without a lock, on NFS too.
 */
export class Journal<Page> {
  private knownLength = 0;

  constructor(
    private readonly directory: string,
    private readonly schema: z.ZodType<Page>,
    private readonly writer: Writer,
  ) {}

  has(number: number): Promise<boolean> {
    return exists(this.pathOf(number));
  }

  /** False where another host wrote that page first. */
  async write(number: number, page: Page): Promise<boolean> {
    const won = await this.writer.createOnce(
      this.pathOf(number),
      recordText(this.schema.parse(page)),
    );
    this.knownLength = Math.max(this.knownLength, number);
    if (won && number % BUNDLE_PAGES === 0) this.bundle(number).catch(() => undefined);
    return won;
  }

  /** For a page that holds whatever has come before it. */
  async append(page: Page): Promise<void> {
    while (!(await this.write((await this.length()) + 1, page)));
  }

  /** The pages after the first `count`, to the end. */
  async *read(count: number): AsyncGenerator<Page> {
    for (let last = count; await this.has(last + 1);) {
      const bundled = last % BUNDLE_PAGES === 0 ? await this.bundled(last + BUNDLE_PAGES) : null;
      const pages = bundled ?? (await this.pages(last + 1, await this.lengthFrom(last + 1)));
      yield* pages;
      last += pages.length;
    }
  }

  /** Reads every page, past the bundles. */
  async flaws(): Promise<JournalFlaws> {
    // A bundle proves that its pages were written, and so is looked for first.
    const bundled = await highestNumber(join(this.directory, BUNDLES));
    const numbers = await numbersIn(this.directory);
    const [present, last] = [new Set(numbers), Math.max(bundled, numbers.at(-1) ?? 0)];
    const gaps = [0, ...numbers].filter((number) => number < last && !present.has(number + 1));
    const damaged: DamagedRecord[] = [];
    await inBatches(numbers, (number) =>
      readRecord(this.pathOf(number), this.schema).catch((error: unknown) => {
        if (!(error instanceof DamagedRecord)) throw error;
        damaged.push(error);
      }),
    );
    return { gaps: gaps.map((number) => this.pathOf(number + 1)), damaged };
  }

  private async length(): Promise<number> {
    return (this.knownLength = await this.lengthFrom(this.knownLength));
  }

  /** Gallops from a page that is known to exist, so that no directory is listed. */
  private async lengthFrom(known: number): Promise<number> {
    let [length, step] = [known, 1];
    for (; await this.has(length + step); step *= 2) length += step;
    for (step /= 2; step >= 1; step /= 2) if (await this.has(length + step)) length += step;
    return length;
  }

  /** From `first` up to `last`, or to the end of its bundle's span. */
  private pages(first: number, last: number): Promise<Page[]> {
    const end = Math.min(last, Math.ceil(first / BUNDLE_PAGES) * BUNDLE_PAGES);
    const numbers = Array.from({ length: end - first + 1 }, (_, index) => first + index);
    return inBatches(numbers, (number) => readFreshRecord(this.pathOf(number), this.schema));
  }

  /** A bundle only saves a starting process from opening every page, and so may be lost or torn. */
  private async bundle(last: number): Promise<void> {
    const pages = await this.pages(last - BUNDLE_PAGES + 1, last);
    await this.writer.replaceUnsynced(this.bundlePath(last), JSON.stringify(pages));
  }

  private async bundled(last: number): Promise<Page[] | null> {
    try {
      return await readRecord(this.bundlePath(last), z.array(this.schema).length(BUNDLE_PAGES));
    } catch (error) {
      if (error instanceof DamagedRecord) return null;
      throw error;
    }
  }

  private pathOf(number: number): string {
    return join(this.directory, String(number));
  }

  private bundlePath(last: number): string {
    return join(this.directory, BUNDLES, String(last));
  }
}
