import type { Name } from '#libs/names';
import {
  jobName,
  type JournalFlaws,
  type LedgerLine,
  type Store,
  type SubjectOf,
} from '#libs/store';
import { counted } from '#libs/text';
import { BY_REPAIR, damaged, type Finding, FROM_BACKUP } from './finding.js';

const IDS_NAMED = 3;

function pageFindings({ volume }: Store, flaws: JournalFlaws, remedy: string): Finding[] {
  const cause = 'It is missing, so the pages after it cannot be read.';
  return [
    ...flaws.gaps.map((path) => ({ path: volume.shown(path), cause, remedy, mayPass: true })),
    ...flaws.damaged.map((error) => damaged(volume.shown(error.path), error.cause, remedy)),
  ];
}

export async function checkPlan(store: Store, { project }: SubjectOf<'plan'>): Promise<Finding[]> {
  return pageFindings(store, await store.plans.flaws(project), FROM_BACKUP);
}

function listed(ids: readonly string[]): string {
  const more = ids.length > IDS_NAMED ? ' and more' : '';
  return `${counted(ids.length, 'submission')}: ${ids.slice(0, IDS_NAMED).join(', ')}${more}`;
}

/** Leaves out the results that a job or a rejudge is about to enter. */
async function unentered(store: Store, project: Name, lines: LedgerLine[]): Promise<LedgerLine[]> {
  const { jobs, rejudges, ledgers } = store;
  const names = new Set(await jobs.names());
  const applying = new Set<string>();
  for (const key of await rejudges.open()) {
    if (key.project !== project || (await rejudges.decision(key))?.type !== 'apply') continue;
    for (const { id } of await rejudges.covered(key)) applying.add(id);
  }
  // Read last: whatever had ended by the looks above has been entered.
  const { entries } = await ledgers.asStored(project);
  return lines.filter((line) => {
    const judgement = line.mark?.number ?? 0;
    if ((entries.get(line.id)?.marks.at(-1)?.number ?? 0) >= judgement) return false;
    const job = jobName({ submission: { ...line, project }, judgement });
    return !names.has(job) && !applying.has(line.id);
  });
}

export async function checkLedger(
  store: Store,
  { project, path }: SubjectOf<'ledger'>,
): Promise<Finding[]> {
  const { ledgers } = store;
  const rebuild = `Stop the gateways and workers, and remove ${path}. It is made again from the submissions.`;
  const flaws = pageFindings(store, await ledgers.flaws(project), rebuild);
  if (flaws.length > 0) return flaws;
  const ledger = await ledgers.asStored(project);
  if (!ledger.isComplete) return [];

  // Taken before the submissions are read, since each is written before it is entered.
  const unproven = new Map([...ledger.entries].map(([id, { marks }]) => [id, marks.at(-1)]));
  const lines = [];
  for await (const line of ledgers.linesOnDisk(project)) {
    const [entered, { mark }] = [unproven.get(line.id), line];
    const isSame = entered?.number === mark?.number && entered?.judgedAt === mark?.judgedAt;
    if (isSame || (entered?.number ?? 0) < (mark?.number ?? 0)) unproven.delete(line.id);
    if (!isSame) lines.push(line);
  }

  const findings: Finding[] = [];
  if (unproven.size > 0) {
    const cause = `It has results that are not on disk, for ${listed([...unproven.keys()])}.`;
    const remedy = `Copy them back from a backup. If none has them: ${rebuild}`;
    findings.push({ path, cause, remedy, mayPass: true });
  }
  const behind = (await unentered(store, project, lines)).map((line) => ({ ...line, project }));
  if (behind.length > 0) {
    const cause = `Grades and standings lack the latest result of ${listed(behind.map(({ id }) => id))}.`;
    const repair = (): Promise<void> => ledgers.enter(project, behind);
    findings.push({ path, cause, remedy: BY_REPAIR, repair });
  }
  return findings;
}
