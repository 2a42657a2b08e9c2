import {
  inBatches,
  type Judgement,
  type RejudgeKey,
  type Store,
  type SubmissionKey,
} from '#libs/store';
import { effectOf, replaces } from './effect.js';

const outcomeOf = ({ version, result }: Judgement): Parameters<typeof effectOf>[1] => ({
  ...result,
  version,
});

/**
 * Makes a candidate its submission's next judgement, at most once, whoever else is at it: each
 * tries for the number after the last that it saw, and only one can have that.
 * False where the candidate is yet to be made, as after a restore.
 */
async function promote(store: Store, key: RejudgeKey, submission: SubmissionKey): Promise<boolean> {
  const { candidates, submissions } = store;
  while (true) {
    // In this order, a candidate that is being moved is seen in one place or the other.
    const candidate = await candidates.find(key, submission.id);
    const last = await submissions.judgement(submission);
    if (!last) return !(await submissions.has(submission));
    if ((last.rejudge ?? 0) >= key.number) return true;
    if (!candidate) return false;
    if (!replaces(effectOf(outcomeOf(last), outcomeOf(candidate)))) return true;
    if (await candidates.promote(key, submission, last.number + 1)) return true;
  }
}

/** May be repeated from any point. Returns the submissions that lack a candidate. */
export async function promoteAll(store: Store, key: RejudgeKey): Promise<SubmissionKey[]> {
  const covered = await store.rejudges.covered(key);
  const settled = await inBatches(covered, (submission) => promote(store, key, submission));
  return covered.filter((_, index) => !settled[index]);
}

/** Takes off the administrators' list the Judge Errors to which the rejudge has given a verdict. */
export async function dismissMended(store: Store, key: RejudgeKey): Promise<void> {
  const ids = new Set<string>((await store.rejudges.covered(key)).map(({ id }) => id));
  for (const name of await store.failures.names()) {
    const failure = ids.has(name.split('-')[1] ?? '') && (await store.failures.find(name));
    const last = failure && (await store.submissions.judgement(failure.job.submission));
    if (last && last.rejudge === key.number) await store.failures.remove(name);
  }
}
