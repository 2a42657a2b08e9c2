import { z } from 'zod';
import type { Locking } from '#libs/jobs';
import { type Name, sha256 } from '#libs/names';
import { VERDICTS } from '#libs/scoring';
import { type LogFile, type Manifest, type ProblemKey, solvingRuns, type Store } from '#libs/store';
import { submitOf } from './log-line.js';
import { type PlacedLine, readForwards } from './log-reader.js';

/** Enough of a log's start to tell it from one that has replaced it. */
const HEAD_BYTES = 32;
/** Files open at once. */
const BATCH = 32;

/** A submit that passed a run of only some tests has an outcome of its own. */
export const OUTCOMES = [...VERDICTS, 'part'] as const;
export type SubmitOutcome = (typeof OUTCOMES)[number];

const snapshotSchema = z.object({
  /** Names the log, and the runs that solve the problem. A change of either starts the count again. */
  basis: z.string(),
  /** The lines before this are counted. */
  offset: z.number(),
  submissions: z.number(),
  tried: z.number(),
  solved: z.number(),
  outcomes: z.partialRecord(z.enum(OUTCOMES), z.number()),
  fastestSeconds: z.number().nullable(),
});
type Snapshot = z.infer<typeof snapshotSchema>;

export interface ProblemStatistics extends Omit<Snapshot, 'basis' | 'offset'> {
  /** Whether part of the log has yet to be counted. */
  isBehind: boolean;
}

/** How much of the logs one request may still count. */
export interface Budget {
  bytes: number;
}

type Feat = 'tried' | 'solved';

/** Adds the submits to the snapshot, and returns where among them each account first tried and solved. */
function countSubmits(
  snapshot: Snapshot,
  lines: PlacedLine[],
  runs: string[],
): Record<Feat, Map<Name, number>> {
  const [tried, solved] = [new Map<Name, number>(), new Map<Name, number>()];
  for (const { line, start } of lines.toReversed()) {
    const submit = submitOf(line);
    // A Judge Error is no verdict, and its retry has a line of its own.
    if (!submit || submit.verdict === 'JE') continue;
    const { run, verdict, seconds } = submit;
    const outcome = verdict === 'AC' && run !== null && !runs.includes(run) ? 'part' : verdict;
    snapshot.submissions += 1;
    snapshot.outcomes[outcome] = (snapshot.outcomes[outcome] ?? 0) + 1;
    tried.set(line.account, start);
    if (outcome !== 'AC') continue;
    solved.set(line.account, start);
    if (seconds !== null)
      snapshot.fastestSeconds = Math.min(seconds, snapshot.fastestSeconds ?? Infinity);
  }
  return { tried, solved };
}

/** Keeps each problem's counts in a snapshot, and folds into it the lines that its log has gained. */
export class Statistics {
  constructor(
    private readonly store: Store,
    private readonly locks: Locking,
  ) {}

  async of(key: ProblemKey, manifest: Manifest, budget: Budget): Promise<ProblemStatistics> {
    const runs = solvingRuns(manifest);
    const { log, snapshot } = await this.load(key, runs);
    if (snapshot.offset === log.size || budget.bytes <= 0)
      return { ...snapshot, isBehind: snapshot.offset < log.size };
    return this.locks.hold(`statistics:${key.project}/${key.problem}`, () =>
      this.fold(key, runs, budget),
    );
  }

  private async fold(key: ProblemKey, runs: string[], budget: Budget): Promise<ProblemStatistics> {
    const { log, snapshot } = await this.load(key, runs);
    if (snapshot.offset === 0) await this.store.actions.clearStatistics(key);
    let isBehind = true;
    while (isBehind && budget.bytes > 0) {
      const { lines, next } = await readForwards(log, snapshot.offset);
      const accounts = countSubmits(snapshot, lines, runs);
      for (const kind of ['tried', 'solved'] as const)
        snapshot[kind] += await this.countNew(key, kind, [...accounts[kind]]);
      isBehind = next > snapshot.offset && next < log.size;
      budget.bytes -= next - snapshot.offset;
      snapshot.offset = next;
    }
    await this.store.actions.writeSnapshot(key, snapshot);
    return { ...snapshot, isBehind };
  }

  private async countNew(key: ProblemKey, kind: Feat, firsts: [Name, number][]): Promise<number> {
    let count = 0;
    while (firsts.length > 0) {
      const answers = firsts
        .splice(0, BATCH)
        .map(([account, offset]) => this.store.actions.isFirst(key, kind, account, offset));
      count += (await Promise.all(answers)).filter(Boolean).length;
    }
    return count;
  }

  private async load(
    key: ProblemKey,
    runs: string[],
  ): Promise<{ log: LogFile; snapshot: Snapshot }> {
    // The snapshot first: read second, it could be ahead of the size that was found for the log.
    const stored = parseSnapshot(await this.store.actions.readSnapshot(key));
    const log = await this.store.actions.open({ ...key, of: 'problem' });
    const basis = sha256(JSON.stringify([runs, (await log.read(0, HEAD_BYTES)).toString()]));
    if (stored?.basis === basis && stored.offset <= log.size) return { log, snapshot: stored };
    const counts = { submissions: 0, tried: 0, solved: 0, outcomes: {}, fastestSeconds: null };
    return { log, snapshot: { basis, offset: 0, ...counts } };
  }
}

/** One that a crash has damaged is made again. */
function parseSnapshot(content: Buffer | null): Snapshot | null {
  try {
    return content && snapshotSchema.parse(JSON.parse(content.toString()));
  } catch {
    return null;
  }
}
