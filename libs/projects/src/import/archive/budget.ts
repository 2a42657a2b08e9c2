import { Refusal } from '#libs/errors';

export const MAX_UNPACKED_BYTES = 2 ** 30;
export const MAX_ENTRIES = 20_000;

export const tooManyBytes = (entry: string): Refusal =>
  new Refusal('too-large', `${entry} takes the archive over 1 GiB unpacked.`);

const tooManyEntries = (entry: string): Refusal =>
  new Refusal('too-large', `${entry} takes the archive over 20,000 entries.`);

/** What one import may unpack in all, with the archives within it and the copies that links make. */
export class Budget {
  private bytes = 0;
  private entries = 0;
  private folders = 0;

  spend(entry: string, bytes: number, entries = 1): void {
    if ((this.bytes += bytes) > MAX_UNPACKED_BYTES) throw tooManyBytes(entry);
    if ((this.entries += entries) > MAX_ENTRIES) throw tooManyEntries(entry);
  }

  /** Counted apart, since a path implies folders that need not be entries. */
  spendFolder(entry: string): void {
    if (++this.folders > MAX_ENTRIES) throw tooManyEntries(entry);
  }
}
