import { z } from 'zod';
import { HostFault, messageOf } from '#libs/errors';
import { DamagedRecord, type Store, type Subject } from '#libs/store';
import * as accounts from './accounts.js';
import { BY_REPAIR, damaged, type Finding, FROM_BACKUP } from './finding.js';
import * as plans from './plans.js';
import * as problems from './problems.js';
import * as rejudges from './rejudges.js';
import * as submissions from './submissions.js';

/** For damaged records that no backup is needed for. */
const REMEDIES: Partial<Record<Subject['kind'], string>> = {
  job: `Remove it. ${BY_REPAIR}`,
  'index-entry': `Remove it. ${BY_REPAIR}`,
  'address-claim': `Remove it. ${BY_REPAIR}`,
  failure: 'Remove it.',
  candidate: rejudges.JUDGED_AGAIN,
  token: 'Remove it.',
  mail: 'Remove it.',
  task: 'Remove the directory of this make or run.',
};

async function check(store: Store, subject: Subject): Promise<Finding[]> {
  switch (subject.kind) {
    case 'record':
    case 'mail':
      return store.volume.record(subject).then(() => []);
    case 'submission':
      return submissions.checkSubmission(store, subject);
    case 'judgement':
      return submissions.checkJudgement(store, subject);
    case 'index-entry':
      return submissions.checkIndexEntry(store, subject);
    case 'job':
      return submissions.checkJob(store, subject);
    case 'failure':
      return submissions.checkFailure(store, subject);
    case 'task':
      return submissions.checkTask(store, subject);
    case 'plan':
      return plans.checkPlan(store, subject);
    case 'ledger':
      return plans.checkLedger(store, subject);
    case 'rejudge':
      return rejudges.checkRejudge(store, subject);
    case 'candidate':
      return rejudges.checkCandidate(store, subject);
    case 'version':
      return problems.checkVersion(store, subject);
    case 'permissions':
      return problems.checkPermissions(store, subject);
    case 'makefile':
      return problems.checkMakefile(store, subject);
    case 'history':
      return problems.checkHistory(store, subject);
    case 'user':
      return accounts.checkUser(store, subject);
    case 'team':
      return accounts.checkTeam(store, subject);
    case 'name-claim':
      return accounts.checkNameClaim(store, subject);
    case 'address-claim':
      return accounts.checkAddressClaim(store, subject);
    case 'address':
      return accounts.checkAddress(store, subject);
    case 'token':
      return accounts.checkToken(store, subject);
    case 'blocking':
      return accounts.checkBlockingRules(store, subject);
    case 'secret':
      return accounts.checkSecret(store, subject);
    case 'cached':
    case 'trials':
      return [];
  }
}

export const unreadable = (path: string, error: unknown): Finding => ({
  path,
  cause: `It cannot be read: ${messageOf(error)}.`,
  remedy: "Check the disk, and that this is the site's own user.",
});

function findingOf({ volume }: Store, { kind, path }: Subject, error: unknown): Finding {
  if (error instanceof HostFault) throw error;
  const remedy = REMEDIES[kind] ?? FROM_BACKUP;
  if (error instanceof DamagedRecord) return damaged(volume.shown(error.path), error.cause, remedy);
  if (error instanceof z.ZodError) return damaged(path, error, remedy);
  return unreadable(path, error);
}

/** What is wrong with one subject just now. Nothing is, with one that has been removed meanwhile. */
export async function examine(store: Store, subject: Subject): Promise<Finding[]> {
  const findings = await check(store, subject).catch((error: unknown) => [
    findingOf(store, subject, error),
  ]);
  const isGone = findings.length > 0 && !(await store.volume.status(subject).catch(() => true));
  return isGone ? [] : findings;
}
