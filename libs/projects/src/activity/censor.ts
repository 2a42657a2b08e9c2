import type { Actor } from '#libs/accounts';
import { type Name, nameSchema, parseTime } from '#libs/names';
import type { Store } from '#libs/store';
import type { Grants } from '../access.js';
import { ListReader } from '../lists/reader.js';
import { SEEING } from '../ruling.js';
import { isAboutList, type LogLine, submitOf } from './log-line.js';

export interface ShownLine extends LogLine {
  /** Whether the reader may open the View page of the problem that the line is about. */
  isViewable: boolean;
}

/** What an author did, which anyone with `view` may read. */
const AUTHORS_TYPES = new Set([
  ...['push', 'import', 'copy', 'move', 'remove', 'block', 'unblock'],
  ...['create-project', 'destroy-project', 'publish-list', 'unpublish-list'],
]);
const SOLVERS_TYPES = new Set(['submit', 'pull', 'download', 'create-problem', 'delete-problem']);

/** A log's statistics would tell of results that a scoreboard has frozen. */
export const mayReadLog = (may: Grants): boolean => may('view') && !may.isSealed;

/** Whether someone who sees what a line is about may read it. An unknown type is for owners. */
function mayReadLine(type: string, isOwn: boolean, may: Grants): boolean {
  if (may('owner')) return true;
  if (type === 'permissions' || (type === 'submit' && may.isSealed)) return false;
  if (isOwn) return true;
  if (!may('view')) return false;
  return AUTHORS_TYPES.has(type) || (SOLVERS_TYPES.has(type) && may('view-submissions'));
}

/** The project in data such as "to archive". */
function otherProject({ data: [word, project] }: LogLine): Name | undefined {
  return word === 'to' || word === 'from' ? nameSchema.safeParse(project).data : undefined;
}

/** A program chooses how it ends, and could spell a hidden test in that. */
function concealed(line: LogLine, may: Grants): LogLine {
  if (submitOf(line)?.verdict !== 'RTE' || may('pull-all')) return line;
  return { ...line, data: [...line.data.slice(0, 2), 'Run-Time', 'Error'] };
}

/** Decides, for one reader in one request, what is left of each line. A filter sees no more than this. */
export class Censor {
  private readonly lists: ListReader;
  private readonly seenLists = new Map<Name, Set<Name>>();
  private readonly removals = new Map<string, number>();

  constructor(
    private readonly store: Store,
    private readonly actor: Actor,
  ) {
    this.lists = new ListReader(store, actor);
  }

  async show(line: LogLine): Promise<ShownLine | null> {
    const { sight } = this.lists;
    const { project, name } = line;
    const other = otherProject(line);
    const hidesOther = !this.actor.admin && other && name && !(await sight.problem(other, name));
    // Such a line lies only in its account's logs, but may be about a copy of a project's problem.
    if (!project) return hidesOther ? null : { ...line, isViewable: false };

    const seen = name && !isAboutList(line) ? await sight.problem(project, name) : undefined;
    const may = seen?.may ?? (await sight.project(project)).may;
    if (!this.actor.admin) {
      if (!mayReadLine(line.type, line.account === this.actor.account, may)) return null;
      if (!(await this.seesSubject(line, project))) return null;
    }
    const shown = hidesOther ? { ...line, data: [] } : concealed(line, may);
    return { ...shown, isViewable: !!seen && mayReadLog(seen.may) };
  }

  private async seesSubject(line: LogLine, project: Name): Promise<boolean> {
    const { may, problems } = await this.lists.sight.project(project);
    const { name } = line;
    // Nothing in a project is closed to its owners, not even what has been removed from it.
    if (may('owner')) return true;
    if (name && !isAboutList(line))
      return problems.has(name) && !(await this.isOfNamesake(line, project, name));
    if (line.account === this.actor.account && !this.actor.isGuest) return true;
    return name ? (await this.listsIn(project)).has(name) : SEEING.some(may) || problems.size > 0;
  }

  /** Whether the line is about an earlier problem of the same name, which had rules of its own. */
  private async isOfNamesake({ time }: LogLine, project: Name, problem: Name): Promise<boolean> {
    const key = `${project}/${problem}`;
    let removedAt = this.removals.get(key);
    if (removedAt === undefined) {
      const removal = await this.store.problems.removal({ project, problem });
      this.removals.set(key, (removedAt = removal ? Date.parse(removal.at) : 0));
    }
    return removedAt > 0 && (parseTime(time)?.getTime() ?? 0) <= removedAt;
  }

  private async listsIn(project: Name): Promise<Set<Name>> {
    const names =
      this.seenLists.get(project) ??
      new Set((await this.lists.shelf(project)).map(({ name }) => name));
    this.seenLists.set(project, names);
    return names;
  }
}
