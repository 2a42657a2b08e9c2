import { type Name, nameSchema } from '#libs/names';
import { inBatches, type Store } from '#libs/store';

export const GROUPS = ['administrators', 'blocked'] as const;

export interface PeopleQuery {
  /** Words that must all occur in a user's ID, name, organisation or addresses. */
  search?: string;
  group?: string;
}

interface Entry {
  text: string;
  administrators: boolean;
  blocked: boolean;
}

/** A log that has grown by more than this is no quicker to follow than the accounts are to read. */
const MAX_NEWS_BYTES = 4 * 1024 * 1024;
const CHANGED_ACCOUNT = /^\S+ \S+ info - (\S+)/gm;

const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/**
 * An index of the users, in memory. It reads every account once. From then on it reads only those
 * that new lines of the audit log name, and so sees what any gateway or command has changed.
 */
export class Roster {
  private entries = new Map<Name, Entry>();
  private sorted: [Name, Entry][] = [];
  private logRead = Infinity;
  private updating: Promise<void> = Promise.resolve();

  constructor(private readonly store: Store) {}

  /** In alphabetical order. */
  async find({ search = '', group }: PeopleQuery): Promise<Name[]> {
    const update = (): Promise<void> => this.update();
    await (this.updating = this.updating.then(update, update));
    const words = plain(search).match(/\S+/g) ?? [];
    const flag = GROUPS.find((known) => known === group);
    return this.sorted
      .filter(
        ([, entry]) => (!flag || entry[flag]) && words.every((word) => entry.text.includes(word)),
      )
      .map(([uid]) => uid);
  }

  private async update(): Promise<void> {
    const log = await this.store.actions.open({ of: 'administration', account: null });
    const grown = log.size - this.logRead;
    if (grown === 0) return;
    if (grown < 0 || grown > MAX_NEWS_BYTES) {
      const names = await this.store.users.names();
      this.entries = new Map();
      await this.read(names);
      this.logRead = log.size;
      return;
    }
    const news = await log.read(this.logRead, log.size);
    const whole = news.lastIndexOf('\n') + 1;
    const named = [...news.toString('utf8', 0, whole).matchAll(CHANGED_ACCOUNT)].flatMap(
      ([, name]) => nameSchema.safeParse(name).data ?? [],
    );
    if (named.length > 0) await this.read([...new Set(named)]);
    this.logRead += whole;
  }

  private async read(names: Name[]): Promise<void> {
    await inBatches(names, async (uid) => {
      const entry = await this.entryOf(uid);
      if (entry) this.entries.set(uid, entry);
      else this.entries.delete(uid);
    });
    this.sorted = [...this.entries].sort(([a], [b]) =>
      a.toLowerCase() < b.toLowerCase() ? -1 : 1,
    );
  }

  /** An account that cannot be read is still found by its ID, and its row says why. */
  private async entryOf(uid: Name): Promise<Entry | null> {
    try {
      const user = await this.store.users.find(uid);
      if (!user) return null;
      const text = plain([uid, user.full_name, user.organization, ...user.emails].join(' '));
      return { text, administrators: user.admin, blocked: !!user.blocked };
    } catch {
      return { text: plain(uid), administrators: false, blocked: false };
    }
  }
}
