import { Refusal } from '#libs/errors';
import { idSchema, type Name, nameSchema } from '#libs/names';
import type { Entry, Ledger, Plan, Rejudge, RejudgeTarget, Store } from '#libs/store';

const invalid = (message: string): Refusal => new Refusal('invalid', message);

/** Takes an ID, or the address of a page that shows the submission. */
export function entryNamed(ledger: Ledger, text: string): Entry | undefined {
  const id = idSchema.safeParse(/\b[\da-f]{32}\b/.exec(text.toLowerCase())?.[0]).data;
  return id && ledger.entries.get(id);
}

function problemsOf(plan: Plan, { type, name }: RejudgeTarget): Name[] {
  const parsed = nameSchema.safeParse(name).data;
  if (type === 'problem') {
    if (parsed) return [parsed];
    throw invalid(`${plan.project} has no problem ${JSON.stringify(name)}.`);
  }
  const sitting = parsed && plan.sittings.get(parsed);
  if (sitting) return sitting.problems.map(({ problem }) => problem);
  const names = [...plan.sittings.keys()].join(', ') || 'none';
  throw invalid(`${plan.project} has no ${JSON.stringify(name)} to rejudge. It has: ${names}.`);
}

/** The submissions that a target stands for, the oldest first, and the versions to judge them on. */
export async function coverageOf(
  store: Store,
  plan: Plan,
  target: RejudgeTarget,
): Promise<Pick<Rejudge, 'target' | 'versions'> & { entries: Entry[] }> {
  const { project } = plan;
  const ledger = await store.ledgers.of(project);
  const one = target.type === 'submission' ? entryNamed(ledger, target.name) : undefined;
  if (target.type === 'submission' && !one) {
    const typed = JSON.stringify(target.name);
    throw invalid(`${project} has no submission ${typed} that took all of a problem's tests.`);
  }

  const versions = [];
  const removedMs = new Map<Name, number>();
  for (const problem of one ? [one.problem] : problemsOf(plan, target)) {
    const latest = await store.problems.latest({ project, problem });
    if (!latest) throw invalid(`${project} has no problem ${JSON.stringify(problem)}.`);
    versions.push({ problem, version: latest.number });
    const removal = await store.problems.removal({ project, problem });
    removedMs.set(problem, removal ? Date.parse(removal.at) : 0);
  }
  // What was sent to a removed namesake was for another problem.
  const entries = (one ? [one] : [...ledger.entries.values()])
    .filter(({ problem, receivedMs }) => receivedMs > (removedMs.get(problem) ?? Infinity))
    .sort((a, b) => a.receivedMs - b.receivedMs);
  if (entries.length > 0)
    return { target: { ...target, name: one?.id ?? target.name }, versions, entries };
  throw invalid(
    one
      ? `That submission was to an earlier ${one.problem}, which has been removed.`
      : `Nothing has been submitted to ${target.name}, so there is nothing to rejudge.`,
  );
}
