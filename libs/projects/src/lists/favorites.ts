import { type Actor, requireReadWrite } from '#libs/accounts';
import type { Locking } from '#libs/jobs';
import type { Store } from '#libs/store';
import { checkLength, distinct, formatList, type Line, newLine, refText } from './list-file.js';
import { arrange, type Arrangement, checkRevision, revisionOf } from './ordering.js';
import { ListReader, type OpenList, readStored } from './reader.js';

export interface OpenFavorites {
  /** Those that the account can see now. The others keep their places for later. */
  lists: OpenList[];
  revision: string;
}

/** An account's ordered list of lists. */
export class Favorites {
  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
  ) {}

  async open(actor: Actor): Promise<OpenFavorites> {
    const reader = new ListReader(this.store, actor);
    const lists = [];
    for (const line of await this.lines(actor)) {
      const found = await reader.find(line);
      if (found) lists.push(found.list);
    }
    return { lists, revision: revisionOf(lists.map(({ ref }) => ref)) };
  }

  /** For marking lists that are shown anyway: it names closed ones too. */
  async refs(actor: Actor): Promise<Set<string>> {
    return new Set((await this.lines(actor)).map(refText));
  }

  /** At the top. */
  async add(actor: Actor, ref: string): Promise<void> {
    await this.edit(actor, async (lines) => {
      const { list } = await new ListReader(this.store, actor).get(ref);
      const added = distinct([newLine(list), ...lines]);
      checkLength(added, 'Favourites');
      return added;
    });
  }

  async remove(actor: Actor, ref: string): Promise<void> {
    await this.edit(actor, (lines) => lines.filter((line) => refText(line) !== ref));
  }

  /** Returns the new revision. */
  arrange(actor: Actor, revision: string, how: Arrangement): Promise<string> {
    return this.edit(actor, async (lines) => {
      const favorites = await this.open(actor);
      checkRevision(favorites, revision);
      const shown = favorites.lists.map(({ ref }) => ref);
      return arrange(lines, shown, how);
    });
  }

  private async lines({ account }: Actor): Promise<Line[]> {
    const content = await this.store.lists.readFavorites(account);
    return content ? readStored(content, '+favorites+').lines : [];
  }

  private async edit(
    actor: Actor,
    change: (lines: Line[]) => Promise<Line[]> | Line[],
  ): Promise<string> {
    requireReadWrite(actor);
    return this.locks.hold(`favorites:${actor.account}`, async () => {
      const lines = await change(await this.lines(actor));
      await this.store.lists.writeFavorites(actor.account, formatList({ lines, description: '' }));
      return (await this.open(actor)).revision;
    });
  }
}
