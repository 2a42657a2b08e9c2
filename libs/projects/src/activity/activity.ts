import type { Actor } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import { type Name, nameSchema } from '#libs/names';
import type { AccountKey, LogKey, ProblemKey, Store, Submission } from '#libs/store';
import { Access, type Grants, type VisibleProblem } from '../access.js';
import { Censor, mayReadLog, type ShownLine } from './censor.js';
import { sealOffset, unsealOffset } from './cursor.js';
import { parseFilter } from './filter.js';
import { readPage } from './log-reader.js';
import { type ProblemStatistics, Statistics } from './statistics.js';

const PAGE_LINES = 50;
const PAGE_BUDGET_BYTES = 1024 * 1024;
const COUNTING_BUDGET_BYTES = 256 * 1024;

export interface LogQuery {
  filter?: string;
  /** The `older` of the page before. */
  before?: string;
}

export interface LogPage {
  /** The newest first. */
  lines: ShownLine[];
  older: string | null;
  /** Whether the search used up its budget before the page was full. */
  isCut: boolean;
  /** What is wrong with the query. */
  fault: string | null;
}

export interface CountedProblem extends ProblemKey {
  title: string;
  statistics: ProblemStatistics;
}

const noSuchLog = (): Refusal => new Refusal('not-found', 'There is no such log.');

function mayNotView(what: string, { isSealed }: Grants): Refusal {
  const cause = isSealed ? ' until its contest is over' : ': that takes the privilege view';
  return new Refusal('forbidden', `You may not read the log of ${what}${cause}.`);
}

/** Shows the +actions+ logs and their statistics, each reader their due. */
export class Activity {
  private readonly access: Access;
  private readonly statistics: Statistics;
  private secret?: string;

  constructor(
    private readonly store: Store,
    locks: Locking,
  ) {
    this.access = new Access(store);
    this.statistics = new Statistics(store, locks);
  }

  /** The actor's own account, or for an administrator any other, named in any letter case. */
  async account(actor: Actor, text: string = actor.account): Promise<AccountKey> {
    const typed = nameSchema.safeParse(text.trim()).data;
    const name =
      typed === actor.account ? typed : typed && (await this.store.users.spelling(typed));
    if (!name || (name !== actor.account && !actor.admin)) throw noSuchLog();
    return { kind: (await this.store.teams.find(name)) ? 'team' : 'user', name };
  }

  async ofAccount(actor: Actor, account: string, query: LogQuery): Promise<LogPage> {
    const { name } = await this.account(actor, account);
    return this.page(actor, { of: 'account', account: name }, query);
  }

  /** Changes to one account's addresses, guests or members; for null, to any account's. */
  async ofAdministration(actor: Actor, account: string | null, query: LogQuery): Promise<LogPage> {
    if (account === null ? !actor.admin : actor.isGuest) throw noSuchLog();
    const key = account === null ? null : await this.account(actor, account);
    return this.page(actor, { of: 'administration', account: key }, query);
  }

  /** Those whose logs the actor may read. */
  async projects(actor: Actor): Promise<Name[]> {
    const projects = [];
    for (const { project, may } of await this.access.visibleProjects(actor)) {
      if (mayReadLog(may) || (await this.viewable(actor, project)).length > 0)
        projects.push(project);
    }
    return projects;
  }

  async ofProject(
    actor: Actor,
    project: Name,
    query: LogQuery,
  ): Promise<{ problems: CountedProblem[]; log: LogPage }> {
    const may = await this.access.enter(actor, [project]);
    const viewable = await this.viewable(actor, project);
    if (!mayReadLog(may) && viewable.length === 0) throw mayNotView(project, may);
    const budget = { bytes: COUNTING_BUDGET_BYTES };
    const problems = [];
    for (const { problem, version } of viewable) {
      const statistics = await this.statistics.of({ project, problem }, version.manifest, budget);
      problems.push({ project, problem, title: version.manifest.title, statistics });
    }
    return { problems, log: await this.page(actor, { of: 'project', project }, query) };
  }

  async ofProblem(
    actor: Actor,
    key: ProblemKey,
    query: LogQuery,
  ): Promise<CountedProblem & { log: LogPage }> {
    const { version, may } = await this.access.open(actor, key);
    if (!mayReadLog(may)) throw mayNotView(key.problem, may);
    const { manifest } = version;
    const statistics = await this.statistics.of(key, manifest, { bytes: COUNTING_BUDGET_BYTES });
    const log = await this.page(actor, { of: 'problem', ...key }, query);
    return { ...key, title: manifest.title, statistics, log };
  }

  /** One account's submissions to a problem, the newest first. */
  async submissions(
    actor: Actor,
    key: ProblemKey,
    accountText: string,
  ): Promise<{ submissions: Submission[]; may: Grants }> {
    const { may } = await this.access.open(actor, key);
    const account = nameSchema.safeParse(accountText).data;
    if (!account || (account !== actor.account && !may('view-submissions')))
      throw new Refusal('not-found', 'There are no such submissions.');
    const removal = await this.store.problems.removal(key);
    const submissions = (await this.store.submissions.list({ ...key, account })).filter(
      ({ receivedAt }) => !removal || Date.parse(receivedAt) > Date.parse(removal.at),
    );
    return { submissions, may };
  }

  private async viewable(actor: Actor, project: Name): Promise<VisibleProblem[]> {
    return (await this.access.problemsOf(actor, project)).filter(({ may }) => mayReadLog(may));
  }

  private async page(
    actor: Actor,
    log: LogKey,
    { filter = '', before }: LogQuery,
  ): Promise<LogPage> {
    const refused = (fault: string): LogPage => ({ lines: [], older: null, isCut: false, fault });
    let matches: ReturnType<typeof parseFilter>;
    try {
      matches = parseFilter(filter);
    } catch (error) {
      if (error instanceof Refusal) return refused(error.message);
      throw error;
    }
    const secret = (this.secret ??= await this.store.admin.secret());
    const end = before ? unsealOffset(secret, log, before) : Infinity;
    if (end === null) return refused('This link leads to no page of this log.');

    const censor = new Censor(this.store, actor);
    const { picked, older } = await readPage(
      await this.store.actions.open(log),
      { end, length: PAGE_LINES, budgetBytes: PAGE_BUDGET_BYTES },
      async (line) => {
        const shown = await censor.show(line);
        return shown && matches(shown) ? shown : null;
      },
    );
    return {
      lines: picked,
      older: older === null ? null : sealOffset(secret, log, older),
      isCut: older !== null && picked.length < PAGE_LINES,
      fault: null,
    };
  }
}
