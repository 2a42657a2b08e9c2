import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '#libs/errors';
import type { Store, Subject } from '#libs/store';
import { examine, unreadable } from './examine.js';
import type { Fault, Finding } from './finding.js';

export interface CheckReport {
  checked: Record<
    'accounts' | 'versions' | 'submissions' | 'judgements' | 'jobs' | 'repositories',
    number
  >;
  faults: Fault[];
  repaired: Fault[];
}

interface Options {
  repair?: boolean;
  /** How long what looks like a write in progress may last, before it is taken for a fault. */
  patienceMs?: number;
}

interface Suspect {
  subject: Subject;
  findings: Finding[];
  since: number;
}

const PATIENCE_MS = 10_000;
const POLL_MS = 200;
/** Subjects under examination at once, which hides the latency of a network file system. */
const AT_ONCE = 8;

const COUNTED: Partial<Record<Subject['kind'], keyof CheckReport['checked']>> = {
  user: 'accounts',
  team: 'accounts',
  version: 'versions',
  submission: 'submissions',
  judgement: 'judgements',
  job: 'jobs',
  history: 'repositories',
};

const faultOf = ({ path, cause, remedy }: Finding): Fault => ({ path, cause, remedy });

/** One pass over a site, and what becomes of the subjects that it found fault with. */
class Inspection {
  private readonly checked = {
    accounts: 0,
    versions: 0,
    submissions: 0,
    judgements: 0,
    jobs: 0,
    repositories: 0,
  };
  private readonly suspects: Suspect[] = [];
  private readonly faults: Fault[] = [];
  private readonly repaired: Fault[] = [];

  constructor(private readonly store: Store) {}

  async survey(signal?: AbortSignal): Promise<void> {
    const subjects = this.store.volume.survey((path, error) =>
      this.faults.push(unreadable(path, error)),
    );
    const work = async (): Promise<void> => {
      for await (const subject of subjects) {
        signal?.throwIfAborted();
        const counted = COUNTED[subject.kind];
        if (counted && !('of' in subject && subject.of !== 'submit')) this.checked[counted] += 1;
        const findings = await examine(this.store, subject);
        if (findings.length > 0)
          this.suspects.push({ subject, findings, since: performance.now() });
      }
    };
    await Promise.all(Array.from({ length: AT_ONCE }, work));
    this.suspects.sort((a, b) => (a.subject.path < b.subject.path ? -1 : 1));
  }

  /** No lock is taken, so a fault counts only if it is seen again, and outlasts any write. */
  async confirm(patienceMs: number): Promise<void> {
    for (let open = this.suspects; open.length > 0;) {
      await sleep(Math.min(POLL_MS, patienceMs));
      const now = performance.now();
      for (const suspect of open) suspect.findings = await examine(this.store, suspect.subject);
      open = open.filter(
        ({ findings, since }) =>
          now - since < patienceMs && findings.some(({ mayPass }) => mayPass),
      );
    }
  }

  /** Only what a fresh look no longer finds counts as repaired. */
  async mend(apply: (finding: Finding) => Promise<unknown> | undefined): Promise<void> {
    for (const suspect of this.suspects) {
      const tried = suspect.findings.filter(({ repair, undo }) => repair ?? undo);
      if (tried.length === 0) continue;
      const failures = new Map<string, string>();
      for (const finding of tried)
        await apply(finding)?.catch((error: unknown) =>
          failures.set(finding.cause, messageOf(error)),
        );
      suspect.findings = (await examine(this.store, suspect.subject)).map((finding) => {
        const failure = failures.get(finding.cause);
        return failure ? { ...finding, remedy: `The repair failed: ${failure}.` } : finding;
      });
      const gone = tried.filter(
        ({ cause }) => !suspect.findings.some((left) => left.cause === cause),
      );
      this.repaired.push(...gone.map(faultOf));
    }
  }

  report(): CheckReport {
    const all = [...this.faults, ...this.suspects.flatMap(({ findings }) => findings)].map(faultOf);
    // A damaged record is met by every subject that reads it.
    const faults = new Map(all.map((fault) => [`${fault.path}\0${fault.cause}`, fault]));
    return { checked: this.checked, faults: [...faults.values()], repaired: this.repaired };
  }
}

/** Checks a site that may be live. It writes nothing unless asked to repair, and then only adds. */
export async function checkSite(
  store: Store,
  { repair, patienceMs = PATIENCE_MS }: Options = {},
): Promise<CheckReport> {
  const inspection = new Inspection(store);
  await inspection.survey();
  await inspection.confirm(patienceMs);
  if (repair) await inspection.mend((finding) => finding.repair?.());
  return inspection.report();
}

/** Checks a copy that nothing writes to, and finishes or undoes the writes that it caught halfway. */
export async function settleCopy(
  store: Store,
  copiedAt: Date,
  signal?: AbortSignal,
): Promise<CheckReport> {
  const inspection = new Inspection(store);
  await inspection.survey(signal);
  await inspection.mend(({ repair, undo }) => repair?.() ?? undo?.(copiedAt));
  // Undoing one thing may have mended another.
  await inspection.confirm(0);
  return inspection.report();
}
