import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { type Locking, NO_LOCKS } from '#libs/jobs';
import { type Name, parseName } from '#libs/names';
import type { Store } from '#libs/store';
import { Actions } from '../activity/actions.js';
import { checkLength, distinct, formatList, type ListFile, newLine } from './list-file.js';
import { parseDescription, parseRef, refText } from './list-file.js';
import { arrange, type Arrangement, checkRevision } from './ordering.js';
import { type Found, type ListEntry, ListReader, type OpenList } from './reader.js';

const MAX_LISTS = 200;

/** Lists of problems: reading any, and editing an account's own. */
export class Lists {
  private readonly actions: Actions;

  constructor(
    private readonly store: Store,
    private readonly locks: Locking = NO_LOCKS,
  ) {
    this.actions = new Actions(store, locks);
  }

  /** `ref` is NAME for the account's own list, and NAME@PROJECT for a published one. */
  async open(actor: Actor, ref: string): Promise<OpenList> {
    return (await new ListReader(this.store, actor).get(ref)).list;
  }

  publishedIn(actor: Actor, project: Name): Promise<OpenList[]> {
    return new ListReader(this.store, actor).shelf(project);
  }

  /** The account's own, then each project's. */
  async all(actor: Actor): Promise<OpenList[]> {
    const reader = new ListReader(this.store, actor);
    const lists = [];
    for (const project of [null, ...(await this.store.projects.names())])
      lists.push(...(await reader.shelf(project)));
    return lists;
  }

  /** Every problem that the account could put in a list, its own first. */
  async choices(actor: Actor): Promise<ListEntry[]> {
    const reader = new ListReader(this.store, actor);
    const keys = (await reader.sight.workspaces()).filter(({ project }) => !project);
    for (const project of await this.store.projects.names()) {
      for (const problem of (await reader.sight.project(project)).problems.keys())
        keys.push({ account: actor.account, project, problem });
    }
    const entries = keys.map(({ project, problem }) => reader.entry({ project, name: problem }));
    return (await Promise.all(entries)).filter((entry) => entry !== null);
  }

  /** An empty list, or a copy of what the actor sees of the list `from`. */
  async create(actor: Actor, nameText: string, from?: string): Promise<Name> {
    requireReadWrite(actor);
    const { account } = actor;
    const source = from === undefined ? null : await this.open(actor, from);
    const name = parseName(nameText.trim(), 'a list');
    if ((await this.store.lists.names({ account })).length >= MAX_LISTS)
      throw new Refusal('too-large', `An account may have ${MAX_LISTS} lists. Delete one first.`);
    const text = formatList({
      lines:
        source?.entries.map(({ project, problem }) => newLine({ project, name: problem })) ?? [],
      description: source?.description ?? '',
    });
    if (!(await this.store.lists.create({ account }, name, text)))
      throw new Refusal('conflict', `You have a list ${name} already.`);
    await this.actions.record({ account, type: 'create-list', project: null, name });
    return name;
  }

  async describe(actor: Actor, ref: string, revision: string, text: string): Promise<void> {
    await this.edit(actor, ref, ({ list }) => {
      checkRevision(list, revision);
      return { description: parseDescription(text) };
    });
  }

  /** Adding and removing overwrite nothing, and so need no revision. */
  async add(actor: Actor, ref: string, problems: readonly string[]): Promise<void> {
    await this.edit(actor, ref, async ({ file }, reader) => {
      if (problems.length === 0) throw new Refusal('invalid', 'Tick the problems to add first.');
      const added = [];
      for (const text of problems) {
        const problem = parseRef(text);
        if (!problem || !(await reader.entry(problem)))
          throw new Refusal('invalid', `There is no problem ${text}, so nothing was added.`);
        added.push(newLine(problem));
      }
      const lines = distinct([...file.lines, ...added]);
      checkLength(lines, 'A list');
      return { lines };
    });
  }

  async remove(actor: Actor, ref: string, problem: string): Promise<void> {
    await this.edit(actor, ref, ({ file }) => ({
      lines: file.lines.filter((line) => refText(line) !== problem),
    }));
  }

  async dropClosed(actor: Actor, ref: string, revision: string): Promise<void> {
    await this.edit(actor, ref, ({ list, file }) => {
      checkRevision(list, revision);
      const shown = new Set(list.entries.map((entry) => entry.ref));
      return { lines: file.lines.filter((line) => shown.has(refText(line))) };
    });
  }

  /** Returns the new revision. */
  arrange(actor: Actor, ref: string, revision: string, how: Arrangement): Promise<string> {
    return this.edit(actor, ref, ({ list, file }) => {
      checkRevision(list, revision);
      const shown = list.entries.map((entry) => entry.ref);
      return { lines: arrange(file.lines, shown, how) };
    });
  }

  /** Copies that were published stay. */
  delete(actor: Actor, ref: string, revision: string): Promise<void> {
    const { account } = actor;
    return this.holdOwn(actor, ref, async ({ list }) => {
      checkRevision(list, revision);
      await this.store.lists.remove({ account }, list.name);
      await this.actions.record({ account, type: 'delete-list', project: null, name: list.name });
    });
  }

  private edit(
    actor: Actor,
    ref: string,
    change: (found: Found, reader: ListReader) => Promise<Partial<ListFile>> | Partial<ListFile>,
  ): Promise<string> {
    return this.holdOwn(actor, ref, async (found, reader) => {
      const { name, damage } = found.list;
      if (damage) throw new Refusal('conflict', `${damage} Have it mended, or delete the list.`);
      const text = formatList({ ...found.file, ...(await change(found, reader)) });
      await this.store.lists.write({ account: actor.account }, name, text);
      return (await reader.get(ref)).list.revision;
    });
  }

  private async holdOwn<T>(
    actor: Actor,
    ref: string,
    work: (found: Found, reader: ListReader) => Promise<T>,
  ): Promise<T> {
    requireReadWrite(actor);
    return this.locks.hold(`lists:${actor.account}`, async () => {
      const reader = new ListReader(this.store, actor);
      const found = await reader.get(ref);
      if (found.list.project)
        throw new Refusal(
          'forbidden',
          'A published list is not edited: copy it, and publish the copy.',
        );
      return work(found, reader);
    });
  }
}
