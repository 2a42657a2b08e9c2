import { formatTime, randomId } from '#libs/names';
import {
  type Job,
  jobName,
  type JudgeJob,
  type Store,
  type SubjectOf,
  type Submission,
  type SubmissionKey,
} from '#libs/store';
import { BY_REPAIR, type Finding, FROM_BACKUP, missing } from './finding.js';

/** No gateway takes this long between claiming an ID and recording the submission. */
const SUBMIT_MS = 60_000;

const placeOf = ({ project, problem, account, id }: SubmissionKey): string =>
  [project, problem, account, id].join('/');

function jobFields(
  kind: Job['kind'],
  createdAt: string,
): Pick<Job, 'class' | 'createdAt' | 'requestId' | 'attempts'> {
  const jobClass = kind === 'verify' ? 'background' : 'normal';
  return { class: jobClass, createdAt, requestId: randomId(), attempts: 0 };
}

/** Only its job knew which version it was sent to. Never one of a later problem of the same name. */
async function versionFor({ problems, volume }: Store, submission: Submission): Promise<number> {
  const removal = await problems.removal(submission);
  const isOfRemoved = removal && Date.parse(submission.receivedAt) <= Date.parse(removal.at);
  return isOfRemoved ? removal.version : volume.highestVersion(submission);
}

async function checkProgress(
  store: Store,
  { of, key, path }: SubjectOf<'submission'>,
  submission: Submission,
): Promise<Finding[]> {
  const submissions = store.of(of);
  if (await submissions.isJudged(key, 1)) return [];
  const job: JudgeJob = {
    kind: of,
    submission: { ...key, account: submission.account },
    judgement: 1,
    version: await versionFor(store, submission),
    ...jobFields(of, submission.receivedAt),
  };
  // Asked again after the job, which is removed only once the judgement is there.
  if ((await store.jobs.has(job)) || (await submissions.isJudged(key, 1))) return [];
  const cause = 'It has neither a judgement nor a job, so it would never be judged.';
  if (job.version === 0)
    return [
      { path, cause, remedy: "Copy its problem's versions back from a backup, then repair." },
    ];
  return [{ path, cause, remedy: BY_REPAIR, repair: () => store.jobs.add(job) }];
}

async function checkIndexed(store: Store, key: SubmissionKey): Promise<Finding[]> {
  const path = store.volume.shownIndexEntry(key.id);
  // A damaged entry is reported in its own turn.
  const indexed = await store.submissionIndex.find(key.id).catch(() => key);
  if (!indexed) {
    const cause = `It is missing, so the submission ${placeOf(key)} cannot be found by its ID.`;
    return [{ path, cause, remedy: BY_REPAIR, repair: () => store.submissionIndex.claim(key) }];
  }
  if (placeOf(indexed) === placeOf(key)) return [];
  const cause = `It names ${placeOf(indexed)}, but the submission lies at ${placeOf(key)}.`;
  return [{ path, cause, remedy: `Remove it. ${BY_REPAIR}` }];
}

export async function checkSubmission(
  store: Store,
  subject: SubjectOf<'submission'>,
): Promise<Finding[]> {
  const { volume } = store;
  const { of, key } = subject;
  const record = volume.shownFile(subject, volume.fileNames.submission);
  const submission = await store.of(of).find(key);
  if (!submission) return [missing(record)];
  const findings: Finding[] = [];
  if (of === 'submit' && placeOf(submission) !== placeOf(key)) {
    const cause = `It is the record of another submission, ${placeOf(submission)}.`;
    return [{ path: record, cause, remedy: FROM_BACKUP }];
  }
  const input = submission.trial === 'input' ? [volume.fileNames.input] : [];
  for (const name of [submission.fileName, ...input]) {
    if (!(await volume.status(subject, name)))
      findings.push(missing(volume.shownFile(subject, name)));
  }
  if (of === 'submit') findings.push(...(await checkIndexed(store, key)));
  return [...findings, ...(await checkProgress(store, subject, submission))];
}

export async function checkJudgement(
  { volume }: Store,
  subject: SubjectOf<'judgement'>,
): Promise<Finding[]> {
  const path = volume.shownFile(subject, volume.fileNames.judgement);
  const judgement = await volume.judgement(subject);
  if (!judgement) return [missing(path)];
  const { key } = subject;
  if (await volume.hasVersion(key, judgement.version)) return [];
  const cause = `It names version ${judgement.version} of ${key.project}/${key.problem}, which is missing.`;
  return [{ path, cause, remedy: 'Copy that version back from a backup.' }];
}

export async function checkIndexEntry(
  store: Store,
  subject: SubjectOf<'index-entry'>,
): Promise<Finding[]> {
  const key = await store.submissionIndex.find(subject.id);
  if (!key || (await store.submissions.has(key))) return [];
  return [
    {
      path: subject.path,
      cause: `It names the submission ${placeOf(key)}, which is missing: either it is lost, or its submit failed and was never acknowledged.`,
      remedy: 'Copy the submission back from a backup. If none has it, remove this file.',
      mayPass: true,
      async undo(copiedAt) {
        // An older entry is the only sign of a lost submission.
        const status = await store.volume.status(subject);
        if (Number(status?.modifiedAt) > copiedAt.getTime() - SUBMIT_MS)
          await store.volume.remove(subject);
      },
    },
  ];
}

export async function checkJob(store: Store, subject: SubjectOf<'job'>): Promise<Finding[]> {
  const { path, name } = subject;
  const job = await store.jobs.find(name);
  if (!job) return [];
  if (jobName(job) !== name) {
    const cause = `It is the record of the job ${jobName(job)}.`;
    return [{ path, cause, remedy: `Remove it. ${BY_REPAIR}` }];
  }
  if (job.kind !== 'measure' && (await store.stateOf(job)) === 'unrecorded') {
    const what = job.kind === 'task' ? job.task.type : 'submission';
    const remedy = 'Remove it, or leave that to a gateway, which does so once it is an hour old.';
    const undo = (): Promise<void> => store.volume.remove(subject);
    return [{ path, cause: `The ${what} that it names is missing.`, remedy, mayPass: true, undo }];
  }
  if (job.kind === 'task') return [];
  const key = job.kind === 'measure' ? job.measure : { ...job.submission, version: job.version };
  if (await store.volume.hasVersion(key, key.version)) return [];
  const cause = `It names version ${key.version} of ${key.project}/${key.problem}, which is missing.`;
  return [
    {
      path,
      cause,
      remedy: `Copy that version back from a backup, or remove this job. ${BY_REPAIR}`,
    },
  ];
}

export async function checkFailure(
  store: Store,
  subject: SubjectOf<'failure'>,
): Promise<Finding[]> {
  const failure = await store.failures.find(subject.name);
  if (!failure || (await store.submissions.has(failure.job.submission))) return [];
  const cause = `It names the submission ${placeOf(failure.job.submission)}, which is missing.`;
  return [
    { path: subject.path, cause, remedy: 'Remove it.', undo: () => store.volume.remove(subject) },
  ];
}

export async function checkTask(
  { tasks, jobs }: Store,
  { key, path }: SubjectOf<'task'>,
): Promise<Finding[]> {
  if (!(await tasks.find(key)) || (await tasks.outcome(key))) return [];
  const job: Job = {
    kind: 'task',
    task: key,
    ...jobFields('task', formatTime(new Date(), 'millisecond')),
  };
  if ((await jobs.has(job)) || (await tasks.outcome(key))) return [];
  const cause = `This ${key.type} has neither an outcome nor a job, so it would never end.`;
  return [{ path, cause, remedy: BY_REPAIR, repair: () => jobs.add(job) }];
}
