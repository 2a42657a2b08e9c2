import { type Actor, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import { type Name, parseName } from '#libs/names';
import type { Store } from '#libs/store';
import { Access, projectName } from '../access.js';
import { Actions } from '../activity/actions.js';
import { checkLength, distinct, formatList, type Line, parseList, refText } from './list-file.js';
import { checkRevision } from './ordering.js';
import { type Found, ListReader, mayOnList } from './reader.js';

export interface ListPublication {
  project: string;
  revision: string;
  /** Whether a list of the same name that the account did not publish is to be replaced. */
  replace?: boolean;
}

/** Puts copies of accounts' lists into projects, and takes them out. */
export class PublishedLists {
  private readonly access: Access;
  private readonly actions: Actions;

  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
  ) {
    this.access = new Access(store);
    this.actions = new Actions(store, locks);
  }

  async targets(actor: Actor): Promise<{ project: Name; mayReplace: boolean }[]> {
    return (await this.access.visibleProjects(actor))
      .filter(({ may }) => mayOnList(may, 'publish', true))
      .map(({ project, may }) => ({ project, mayReplace: may('publish-all') }));
  }

  /** The account's own problems are left out, since nobody else could see them. */
  async publish(
    actor: Actor,
    ref: string,
    publication: ListPublication,
  ): Promise<{ ref: string; leftOut: number }> {
    requireReadWrite(actor);
    const { account } = actor;
    const reader = new ListReader(this.store, actor);
    const { list, file } = await reader.get(ref);
    const { name, damage } = list;
    if (list.project) throw new Refusal('forbidden', 'Only a list of your own can be published.');
    const project = projectName(publication.project);
    const act = `publish a list in ${project}`;
    const may = await this.access.require(actor, [project], ['publish-own', 'publish-all'], act);
    checkRevision(list, publication.revision);
    if (damage) throw new Refusal('conflict', damage);

    await this.locks.hold(`published-lists:${project}`, async () => {
      const old = await reader.find({ project, name });
      const taken = `${project} has a list ${name} that you did not publish.`;
      if (old && old.list.publisher !== account) {
        if (!may('publish-all'))
          throw new Refusal('conflict', `${taken} Copy yours to another name, and publish that.`);
        if (!publication.replace)
          throw new Refusal('conflict', `${taken} Tick "Replace" to replace it.`);
      }
      const shared = file.lines.filter((line) => line.project);
      const lines = distinct([...shared, ...(old ? await this.closedLines(old) : [])]);
      checkLength(lines, 'A list');
      const text = formatList({ ...file, lines });
      if (old) await this.store.lists.write({ project }, name, text);
      else if (!(await this.store.lists.create({ project }, name, text)))
        throw new Refusal('conflict', taken);
      await this.store.lists.setPublisher(project, name, account);
    });
    await this.actions.record({ account, type: 'publish-list', project, name });
    const leftOut = list.entries.filter((entry) => !entry.project).length;
    return { ref: refText({ project, name }), leftOut };
  }

  async unpublish(actor: Actor, ref: string, revision: string): Promise<void> {
    requireReadWrite(actor);
    const reader = new ListReader(this.store, actor);
    const { project, name } = (await reader.get(ref)).list;
    if (!project) throw new Refusal('invalid', `${name} is not a published list.`);
    await this.locks.hold(`published-lists:${project}`, async () => {
      const { list } = await reader.get(ref);
      if (!list.mayUnpublish) {
        const needed = list.publisher === actor.account ? 'unpublish-own' : 'unpublish-all';
        throw new Refusal(
          'forbidden',
          `You may not unpublish ${ref}: that takes the privilege ${needed}.`,
        );
      }
      checkRevision(list, revision);
      await this.store.lists.remove({ project }, name);
    });
    await this.actions.record({ account: actor.account, type: 'unpublish-list', project, name });
  }

  /** Whoever replaces a list cannot have meant to drop the problems that they cannot see. */
  private async closedLines({ list, file }: Found): Promise<Line[]> {
    const shown = new Set(list.entries.map(({ ref }) => ref));
    const closed = [];
    for (const line of file.lines) {
      const { project, name: problem } = line;
      if (!project || shown.has(refText(line))) continue;
      if (await this.store.problems.latest({ project, problem })) closed.push(line);
    }
    return closed;
  }
}

/**
 * Adds the .list file of a set of problems to the project that the set went into, and points its
 * entries there. It replaces a list that was imported, but none that an account has published.
 */
export async function importList(
  store: Store,
  project: Name,
  nameText: string,
  content: Uint8Array | string,
): Promise<void> {
  const name = parseName(nameText.replace(/\.list$/, ''), 'a list');
  const fileName = `${name}.list`;
  const file = parseList(Buffer.from(content), fileName);
  const lines = distinct(file.lines.map((line) => ({ ...line, project })));
  checkLength(lines, fileName);
  if (!(await store.projects.has(project)))
    throw new Refusal('not-found', `There is no project ${project} for ${fileName}.`);
  if (await store.lists.publisher(project, name))
    throw new Refusal(
      'conflict',
      `${fileName}: someone has published a list ${name} in ${project}.`,
    );
  await store.lists.write({ project }, name, formatList({ ...file, lines }));
}
