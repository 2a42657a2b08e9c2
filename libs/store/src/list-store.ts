import { join } from 'node:path';
import { type Name, nameSchema } from '#libs/names';
import { contentOf, list } from './disk.js';
import type { Paths } from './paths.js';
import { readWords } from './reading.js';
import type { Writer } from './writer.js';

/** Where lists lie: with the account that made them, or in the project that they are published in. */
export type Shelf = { account: Name } | { project: Name };

/** Accounts' and projects' lists of problems. */
export class ListStore {
  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
  ) {}

  async names(shelf: Shelf): Promise<Name[]> {
    return (await list(this.pathOf(shelf)))
      .flatMap((file) => nameSchema.safeParse(/^(.*)\.list$/.exec(file)?.[1]).data ?? [])
      .sort();
  }

  read(shelf: Shelf, name: Name): Promise<Buffer | null> {
    return contentOf(this.pathOf(shelf, `${name}.list`));
  }

  /** False where the list exists. */
  create(shelf: Shelf, name: Name, text: string): Promise<boolean> {
    return this.writer.createOnce(this.pathOf(shelf, `${name}.list`), text);
  }

  write(shelf: Shelf, name: Name, text: string): Promise<void> {
    return this.writer.replace(this.pathOf(shelf, `${name}.list`), text);
  }

  /** The publisher goes first, so that no crash leaves an account a claim on a later list of that name. */
  async remove(shelf: Shelf, name: Name): Promise<void> {
    await this.writer.remove(this.pathOf(shelf, `${name}.publisher`));
    await this.writer.remove(this.pathOf(shelf, `${name}.list`));
  }

  /** Null for a list that was imported. */
  async publisher(project: Name, name: Name): Promise<Name | null> {
    const [account] = await readWords(this.pathOf({ project }, `${name}.publisher`));
    return nameSchema.safeParse(account).data ?? null;
  }

  setPublisher(project: Name, name: Name, account: Name): Promise<void> {
    return this.writer.replace(this.pathOf({ project }, `${name}.publisher`), `${account}\n`);
  }

  readFavorites(account: Name): Promise<Buffer | null> {
    return contentOf(this.pathOf({ account }, '+favorites+'));
  }

  writeFavorites(account: Name, text: string): Promise<void> {
    return this.writer.replace(this.pathOf({ account }, '+favorites+'), text);
  }

  private pathOf(shelf: Shelf, file = ''): string {
    const owner =
      'account' in shelf ? this.paths.account(shelf.account) : this.paths.scope([shelf.project]);
    return join(owner, '+lists+', file);
  }
}
