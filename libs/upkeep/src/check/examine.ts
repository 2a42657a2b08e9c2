import { z } from 'zod';
import { HostFault, messageOf } from '#libs/errors';
import { DamagedRecord, type Store, type Subject } from '#libs/store';
import * as accounts from './accounts.js';
import { BY_REPAIR, type Finding, FROM_BACKUP } from './finding.js';
import * as problems from './problems.js';
import * as submissions from './submissions.js';

/** For damaged records that no backup is needed for. */
const REMEDIES: Partial<Record<Subject['kind'], string>> = {
  job: `Remove it. ${BY_REPAIR}`,
  'index-entry': `Remove it. ${BY_REPAIR}`,
  'address-claim': `Remove it. ${BY_REPAIR}`,
  failure: 'Remove it.',
  token: 'Remove it.',
  task: 'Remove the directory of this make or run.',
};

async function check(store: Store, subject: Subject): Promise<Finding[]> {
  switch (subject.kind) {
    case 'record':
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

function flawOf(error: unknown): string {
  if (!(error instanceof z.ZodError)) return messageOf(error).replace(/\s+/g, ' ');
  const flaws = error.issues.map(({ path, message }) => [...path, message].join(': '));
  return flaws.slice(0, 3).join('; ');
}

function findingOf({ volume }: Store, { kind, path }: Subject, error: unknown): Finding {
  if (error instanceof HostFault) throw error;
  const remedy = REMEDIES[kind] ?? FROM_BACKUP;
  if (error instanceof DamagedRecord)
    return {
      path: volume.shown(error.path),
      cause: `It is damaged: ${flawOf(error.cause)}.`,
      remedy,
    };
  if (error instanceof z.ZodError)
    return { path, cause: `It is damaged: ${flawOf(error)}.`, remedy };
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
