import { z } from 'zod';
import { type Id, idSchema, type Name, nameSchema, timeSchema } from '#libs/names';
import { type Verdict, VERDICTS } from '#libs/scoring';
import type { NumberedJudgement } from '../submission-store.js';

const FAILURES_KEPT = 100;

/** What grades and standings need of a judgement. */
const markSchema = z.object({
  number: z.number(),
  version: z.number(),
  judgedAt: timeSchema,
  verdict: z.enum(VERDICTS),
  points: z.number().optional(),
  maxPoints: z.number().optional(),
  /** The names of the first tests that failed. */
  failed: z.array(z.string()),
  slowestMs: z.number(),
});
export type Mark = z.infer<typeof markSchema>;

const lineSchema = z.object({
  id: idSchema,
  problem: nameSchema,
  account: nameSchema,
  receivedAt: timeSchema,
  language: z.string(),
  mark: markSchema.nullable(),
  /** Only with a later mark, since a ledger that is made again has no other trace of the first. */
  firstVerdict: z.enum(VERDICTS).optional(),
});
export type LedgerLine = z.infer<typeof lineSchema>;

export const ledgerPageSchema = z.object({
  lines: z.array(lineSchema),
  /** Says that whatever was submitted before the ledger began has been entered. */
  completes: z.boolean().optional(),
});
export type LedgerPage = z.infer<typeof ledgerPageSchema>;

export interface Entry extends Omit<LedgerLine, 'mark'> {
  receivedMs: number;
  /** By rising number, and none while it waits. The last one counts. */
  marks: Mark[];
}

export const firstVerdictOf = ({ firstVerdict, marks }: Entry): Verdict | undefined =>
  firstVerdict ?? marks[0]?.verdict;

export function markOf({ number, version, judgedAt, result }: NumberedJudgement): Mark {
  const { verdict, points, maxPoints, tests } = result;
  const failed = tests.filter((test) => test.verdict !== 'AC').map(({ name }) => name);
  return {
    ...{ number, version, judgedAt, verdict, points, maxPoints },
    failed: failed.slice(0, FAILURES_KEPT),
    slowestMs: tests.reduce((most, { cpuMs }) => Math.max(most, Math.round(cpuMs)), 0),
  };
}

/** A project's submissions and their results. All of a process's requests share it, and only read it. */
export class Ledger {
  readonly entries = new Map<Id, Entry>();
  /**
   * An entry comes here again at each change, in the same order on every host. Whoever remembers
   * how far they have read needs only the rest.
   */
  readonly changes: Entry[] = [];
  isComplete = false;

  private readonly byWork = new Map<string, Entry[]>();

  /** The oldest first. */
  of(account: Name, problem: Name): readonly Entry[] {
    return this.byWork.get(`${account} ${problem}`) ?? [];
  }

  /** For the store alone. A line may come twice, or after a later one. */
  fold({ lines, completes = false }: LedgerPage): this {
    for (const { mark, ...line } of lines) {
      const known = this.entries.get(line.id);
      const entry = known ?? this.add(line);
      entry.firstVerdict ??= line.firstVerdict;
      const isNews = mark !== null && mark.number > (entry.marks.at(-1)?.number ?? 0);
      if (isNews) entry.marks.push(mark);
      if (isNews || !known) this.changes.push(entry);
    }
    this.isComplete ||= completes;
    return this;
  }

  private add(line: Omit<LedgerLine, 'mark'>): Entry {
    const entry: Entry = { ...line, receivedMs: Date.parse(line.receivedAt), marks: [] };
    const key = `${line.account} ${line.problem}`;
    const work = this.byWork.get(key) ?? [];
    work.push(entry);
    work.sort((a, b) => a.receivedMs - b.receivedMs || (a.id < b.id ? -1 : 1));
    this.byWork.set(key, work);
    this.entries.set(entry.id, entry);
    return entry;
  }
}
