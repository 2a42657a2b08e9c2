import { LRUCache } from 'lru-cache';
import type { Name } from '#libs/names';
import { inBatches } from '../batches.js';
import { Journal, type JournalFlaws } from '../journal.js';
import { solvingRuns } from '../manifest.js';
import type { Paths, SubmissionKey } from '../paths.js';
import type { ProblemStore } from '../problem-store.js';
import { listNames } from '../reading.js';
import type { SubmissionStore } from '../submission-store.js';
import { Replay } from '../replay.js';
import type { Writer } from '../writer.js';
import { Ledger, type LedgerLine, type LedgerPage, ledgerPageSchema, markOf } from './ledger.js';
import type { PlanStore } from './plan-store.js';

const PROJECTS_KEPT = 200;
const BACKFILL_PAGE_LINES = 1000;

interface Book {
  replay: Replay<LedgerPage, Ledger>;
  /** Lines that wait for the page in flight, and will share the next one and its sync. */
  gathering?: { lines: LedgerLine[]; written: Promise<void> };
  writing: Promise<unknown>;
  backfilling?: Promise<void>;
}

interface Sources {
  plans: PlanStore;
  submissions: SubmissionStore;
  problems: ProblemStore;
}

/**
 * An index of the submissions to each course or contest, so that no gradebook or scoreboard scans
 * them. It holds nothing of its own: one that is missing is made again.
 */
export class LedgerStore {
  private readonly books = new LRUCache<Name, Book>({ max: PROJECTS_KEPT });

  constructor(
    private readonly paths: Paths,
    private readonly writer: Writer,
    private readonly sources: Sources,
  ) {}

  /** For a project that has a plan. */
  async of(project: Name): Promise<Ledger> {
    const book = this.bookOf(project);
    const { state } = await book.replay.current();
    if (state.isComplete) return state;
    await (book.backfilling ??= this.backfill(project).finally(() => delete book.backfilling));
    return (await book.replay.current()).state;
  }

  /** Enters submissions as they are on disk now, all in one step. Without a plan it does nothing. */
  async enter(project: Name, keys: readonly SubmissionKey[]): Promise<void> {
    if (!(await this.sources.plans.hasEverHad(project))) return;
    const lines = await this.linesOf(keys);
    if (lines.length === 0) return;
    const book = this.bookOf(project);
    book.gathering ??= this.gather(book);
    for (const line of lines) book.gathering.lines.push(line);
    await book.gathering.written;
  }

  /** For checks: it writes nothing, and so may be incomplete. */
  async asStored(project: Name): Promise<Ledger> {
    return (await this.bookOf(project).replay.current()).state;
  }

  flaws(project: Name): Promise<JournalFlaws> {
    return this.bookOf(project).replay.journal.flaws();
  }

  /** Reads every submission of the project. */
  async *linesOnDisk(project: Name): AsyncGenerator<LedgerLine> {
    for (const problem of await listNames(this.paths.solutions(project))) {
      for (const account of await listNames(this.paths.solutions(project, problem)))
        yield* await this.linesOf(
          await this.sources.submissions.list({ project, problem, account }),
        );
    }
  }

  private gather(book: Book): NonNullable<Book['gathering']> {
    const lines: LedgerLine[] = [];
    const written = book.writing.then(() => {
      delete book.gathering;
      return book.replay.journal.append({ lines });
    });
    book.writing = written.catch(() => undefined);
    return { lines, written };
  }

  private async backfill(project: Name): Promise<void> {
    const { journal } = this.bookOf(project).replay;
    const lines: LedgerLine[] = [];
    for await (const line of this.linesOnDisk(project))
      if (lines.push(line) === BACKFILL_PAGE_LINES)
        await journal.append({ lines: lines.splice(0) });
    await journal.append({ lines, completes: true });
  }

  private async linesOf(keys: readonly SubmissionKey[]): Promise<LedgerLine[]> {
    return (await inBatches(keys, (key) => this.lineOf(key))).filter((line) => line !== null);
  }

  /** Null for a submit of only some of the tests, which solves nothing and costs nothing. */
  private async lineOf(key: SubmissionKey): Promise<LedgerLine | null> {
    const { submissions, problems } = this.sources;
    const [submission, judgement] = await Promise.all([
      submissions.get(key),
      submissions.judgement(key),
    ]);
    const { id, problem, account, receivedAt, language, run } = submission;
    const isLater = judgement !== null && judgement.number > 1;
    const first = isLater ? await submissions.judgementNumbered(key, 1) : judgement;
    if (run !== null) {
      // By the version that it was sent to, so that no rejudge changes whether it counts.
      const version = await (first ? problems.version(key, first.version) : problems.latest(key));
      if (!version || !solvingRuns(version.manifest).includes(run)) return null;
    }
    const line = {
      id,
      problem,
      account,
      receivedAt,
      language,
      mark: judgement && markOf(judgement),
    };
    return isLater ? { ...line, firstVerdict: first?.result.verdict } : line;
  }

  private bookOf(project: Name): Book {
    const known = this.books.get(project);
    if (known) return known;
    const journal = new Journal(this.paths.ledger(project), ledgerPageSchema, this.writer);
    const replay = new Replay(journal, new Ledger(), (ledger, page) => ledger.fold(page));
    const book = { replay, writing: Promise.resolve() };
    this.books.set(project, book);
    return book;
  }
}
