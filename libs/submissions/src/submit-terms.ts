import { Refusal } from '#libs/errors';
import { describeTime, hasClosed, isContest, type Seat, type Terms, termsOf } from '#libs/projects';
import type { Verdict } from '#libs/scoring';
import { type Manifest, solvingRuns, type Store, type WorkKey } from '#libs/store';
import { counted } from '#libs/text';
import type { Name } from '#libs/names';

/** A compile error or a judge error uses up no submit, and costs no penalty time. */
export const isFree = (verdict: Verdict | undefined): boolean =>
  verdict === 'CE' || verdict === 'JE';

/** What a course or a contest holds a submit to. Staff and outsiders are held to nothing. */
export interface SubmitTerms extends Terms {
  isInContest: boolean;
  zone: string;
}

export function submitTermsOf(seat: Seat | null, problem: Name, ms: number): SubmitTerms | null {
  const place = seat?.plan.placeOf(problem);
  if (!seat || !place || seat.participant?.role !== 'solver') return null;
  const terms = termsOf(seat.plan, place, seat.participant);
  const isInContest = isContest(seat.plan) && !hasClosed(terms, ms);
  return { ...terms, isInContest, zone: seat.plan.settings.zone };
}

/** Not so for practice on a contest that has ended. */
export function hasDeadline(terms: SubmitTerms | null, ms: number): boolean {
  return terms !== null && (terms.due ?? terms.closes) !== null && !hasClosed(terms, ms);
}

export function mayNotSubmit(problem: Name, terms: SubmitTerms | null, ms: number): Refusal {
  const cause =
    terms?.closes && hasClosed(terms, ms)
      ? `: it closed on ${describeTime(terms.closes, terms.zone)}`
      : '';
  return new Refusal('forbidden', `You may not submit to ${problem}${cause}.`);
}

/** A run of some of the hidden tests would be a try that costs nothing. */
export function requireWholeRun(
  terms: SubmitTerms | null,
  manifest: Manifest,
  run: string | null,
): void {
  const triesCount = terms && (terms.isInContest || terms.submitLimit !== null);
  if (!triesCount || run === null || solvingRuns(manifest).includes(run)) return;
  throw new Refusal(
    'invalid',
    `Every submit counts here, so it takes all the tests, and ${run} has only some. Leave the run out.`,
  );
}

/** Reads the submissions themselves: one may be missing from the ledger until it is judged. */
export async function requireSubmitLeft(
  store: Store,
  work: WorkKey,
  manifest: Manifest,
  limit: number,
): Promise<void> {
  const removedMs = Date.parse((await store.problems.removal(work))?.at ?? '') || 0;
  const wholeRuns = [null, ...solvingRuns(manifest)];
  let used = 0;
  for (const submission of await store.submissions.list(work)) {
    if (Date.parse(submission.receivedAt) <= removedMs || !wholeRuns.includes(submission.run))
      continue;
    const judgements = await store.submissions.judgements(submission);
    if (![judgements[0], judgements.at(-1)].some((one) => isFree(one?.result.verdict))) used += 1;
  }
  if (used < limit) return;
  throw new Refusal(
    'forbidden',
    `You have used your ${counted(limit, 'submit')} for ${work.problem}. Nothing was submitted.`,
  );
}
