import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Name } from '#libs/names';
import type { Shelf, Store } from '#libs/store';
import { type Grants, mayRead } from '../access.js';
import { SEEING } from '../ruling.js';
import { distinct, type Line, type ListFile, parseList, parseRef } from './list-file.js';
import { type Ref, refText } from './list-file.js';
import { revisionOf } from './ordering.js';
import { Sight } from './sight.js';

export interface ListEntry {
  /** PROBLEM or PROBLEM@PROJECT. */
  ref: string;
  project: Name | null;
  problem: Name;
  title: string;
  /** Whether the statement is open, and not the name alone. */
  isOpen: boolean;
}

/** A list as one reader sees it. */
export interface OpenList extends Ref {
  ref: string;
  description: string;
  entries: ListEntry[];
  /** How many entries of the account's own list it cannot see now. Always 0 for a published list. */
  closed: number;
  publisher: Name | null;
  mayUnpublish: boolean;
  /** Forms send it back, so that a stale one changes nothing. */
  revision: string;
  /** Why the file cannot be read. Such a list can only be deleted or replaced. */
  damage: string | null;
}

export interface Found {
  list: OpenList;
  /** With the closed entries. */
  file: ListFile;
}

export function mayOnList(may: Grants, act: 'publish' | 'unpublish', isOwn: boolean): boolean {
  return may(`${act}-all`) || (isOwn && may(`${act}-own`));
}

/** A damaged file must not take down the pages that list it. The cause could quote a closed name. */
export function readStored(content: Buffer, name: string): ListFile & { damage: string | null } {
  try {
    return { ...parseList(content, name), damage: null };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const line = /:(\d+)[:)]/.exec(error.message)?.[1];
    return {
      lines: [],
      description: '',
      damage: `${name} is damaged${line ? ` at line ${line}` : ''}.`,
    };
  }
}

/** Reads lists for one actor in one request, less what the actor may not see. */
export class ListReader {
  readonly sight: Sight;

  constructor(
    private readonly store: Store,
    private readonly actor: Actor,
  ) {
    this.sight = new Sight(store, actor);
  }

  /** A list that the actor may not see is refused exactly as one that does not exist. */
  async get(text: string): Promise<Found> {
    const ref = parseRef(text);
    const found = ref && (await this.find(ref));
    if (!found) throw new Refusal('not-found', `There is no list ${ref ? text : 'of that name'}.`);
    return found;
  }

  async find({ project, name }: Ref): Promise<Found | null> {
    const content = await this.store.lists.read(this.shelfOf(project), name);
    if (!content) return null;
    const { damage, description, ...stored } = readStored(content, `${name}.list`);
    const lines = project
      ? stored.lines.filter((line) => line.project)
      : distinct(await Promise.all(stored.lines.map((line) => this.followPush(line))));
    const entries = (await Promise.all(lines.map((line) => this.entry(line)))).filter(
      (entry) => entry !== null,
    );
    if (project && !(await this.seesListIn(project, entries))) return null;

    const publisher = project && (await this.store.lists.publisher(project, name));
    const may = project && (await this.sight.project(project)).may;
    const closed = project ? 0 : lines.length - entries.length;
    const refs = entries.map(({ ref }) => ref);
    const list = {
      ...{ project, name, ref: refText({ project, name }), description, entries, closed },
      ...{ publisher, damage, revision: revisionOf(refs, description, closed, publisher) },
      mayUnpublish: !!may && mayOnList(may, 'unpublish', publisher === this.actor.account),
    };
    return { list, file: { lines, description } };
  }

  /** The account's own lists, or those of a project. */
  async shelf(project: Name | null): Promise<OpenList[]> {
    const lists = [];
    for (const name of await this.store.lists.names(this.shelfOf(project))) {
      const found = await this.find({ project, name });
      if (found) lists.push(found.list);
    }
    return lists;
  }

  async entry({ project, name: problem }: Ref): Promise<ListEntry | null> {
    const common = { ref: refText({ project, name: problem }), project, problem };
    if (project) {
      const seen = await this.sight.problem(project, problem);
      return seen
        ? { ...common, title: seen.version.manifest.title, isOpen: mayRead(seen.may) }
        : null;
    }
    const own = (await this.sight.workspaces()).some(
      (key) => !key.project && key.problem === problem,
    );
    return own ? { ...common, title: problem, isOpen: true } : null;
  }

  /** A push gives an account's own problem a parent, and so another name. */
  private async followPush(line: Line): Promise<Line> {
    if (line.project) return line;
    const [only, another] = (await this.sight.workspaces()).filter(
      ({ problem }) => problem === line.name,
    );
    return only && !another ? { ...line, project: only.project } : line;
  }

  /** Rules may open a project's problems one by one, and say nothing of the project itself. */
  private async seesListIn(project: Name, entries: readonly ListEntry[]): Promise<boolean> {
    const { may } = await this.sight.project(project);
    return (
      SEEING.some(may) ||
      mayOnList(may, 'publish', true) ||
      mayOnList(may, 'unpublish', true) ||
      entries.some((entry) => entry.project === project)
    );
  }

  private shelfOf(project: Name | null): Shelf {
    return project ? { project } : { account: this.actor.account };
  }
}
