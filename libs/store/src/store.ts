import { mkdir } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { HostFault, messageOf } from '#libs/errors';
import { type Id, idSchema, randomId } from '#libs/names';
import { AccountLogs } from './account-logs.js';
import { ActionStore } from './action-store.js';
import { AdminStore } from './admin-store.js';
import { Cache } from './cache.js';
import { CredentialStore } from './credential-store.js';
import { EmailStore } from './email-store.js';
import { FailureStore } from './failure-store.js';
import { type Job, JobStore, type JudgeJob } from './job-store.js';
import { ListStore } from './list-store.js';
import { Paths } from './paths.js';
import { ProblemStore } from './problem-store.js';
import { ProjectStore } from './project-store.js';
import { exists, readRecord } from './reading.js';
import { SubmissionIndex, SubmissionStore, TrialStore } from './submission-store.js';
import { TaskStore } from './task-store.js';
import { TeamStore } from './team-store.js';
import { TicketStore } from './ticket-store.js';
import { UserStore } from './user-store.js';
import { VerificationStore } from './verification-store.js';
import { WorkspaceStore } from './workspace-store.js';
import { type Draft, recordText, Writer } from './writer.js';

export const DATA_FORMAT = 1;

const ABANDONED_AFTER_MS = 24 * 3600_000;

/** Reads nothing but the format from a newer site, whose other fields may have changed. */
async function readSiteId(paths: Paths): Promise<Id | null> {
  const site = await readRecord(paths.site(), z.looseObject({ format: z.number() }));
  if (site && site.format > DATA_FORMAT) {
    throw new HostFault(
      `${paths.root} holds data of format ${site.format}, newer than this EPM's format ` +
        `${DATA_FORMAT}. Nothing was changed. Upgrade EPM.`,
    );
  }
  return site && idSchema.parse(site.id);
}

/** An open data directory. */
export class Store {
  readonly admin: AdminStore;
  readonly users: UserStore;
  readonly teams: TeamStore;
  readonly emails: EmailStore;
  readonly tickets: TicketStore;
  readonly credentials: CredentialStore;
  readonly accountLogs: AccountLogs;
  readonly actions: ActionStore;
  readonly lists: ListStore;
  readonly projects: ProjectStore;
  readonly problems: ProblemStore;
  readonly submissions: SubmissionStore;
  readonly submissionIndex: SubmissionIndex;
  readonly trials: TrialStore;
  readonly verifications: VerificationStore;
  readonly workspaces: WorkspaceStore;
  readonly tasks: TaskStore;
  readonly jobs: JobStore;
  readonly failures: FailureStore;
  readonly programs: Cache;

  private constructor(
    paths: Paths,
    private readonly writer: Writer,
    readonly siteId: Id,
  ) {
    this.admin = new AdminStore(paths, writer);
    this.users = new UserStore(paths, writer);
    this.teams = new TeamStore(paths, writer);
    this.emails = new EmailStore(paths, writer);
    this.tickets = new TicketStore(paths, writer);
    this.credentials = new CredentialStore(paths, writer);
    this.accountLogs = new AccountLogs(paths, writer);
    this.actions = new ActionStore(paths, writer);
    this.lists = new ListStore(paths, writer);
    this.projects = new ProjectStore(paths, writer);
    this.problems = new ProblemStore(paths, writer);
    this.submissions = new SubmissionStore(paths.submissions, writer);
    this.submissionIndex = new SubmissionIndex(paths.submissionIndex, writer);
    this.trials = new TrialStore(paths.trials, writer);
    this.verifications = new VerificationStore(paths, writer);
    this.workspaces = new WorkspaceStore(paths, writer);
    this.tasks = new TaskStore(paths, writer);
    this.jobs = new JobStore(paths, writer);
    this.failures = new FailureStore(paths, writer);
    this.programs = new Cache(paths, writer, 'programs');
  }

  static holdsSite(root: string): Promise<boolean> {
    return exists(new Paths(root).site());
  }

  /** Starts a new site where `root` holds none. */
  static async open(root: string): Promise<Store> {
    const paths = new Paths(resolve(root));
    const writer = new Writer(paths.staging());
    try {
      let siteId = await readSiteId(paths);
      await writer.makeDirectory(dirname(paths.root));
      // Hidden tests lie here: closed to the host's other users.
      await mkdir(paths.root, { recursive: true, mode: 0o750 });
      await writer.makeDirectory(paths.staging());
      while (!siteId) {
        await writer.createOnce(paths.site(), recordText({ format: DATA_FORMAT, id: randomId() }));
        siteId = await readSiteId(paths);
      }
      await writer.probe();
      return new Store(paths, writer, siteId);
    } catch (cause) {
      if (cause instanceof HostFault) throw cause;
      throw new HostFault(
        `Cannot use ${paths.root} as the data directory (${messageOf(cause)}). ` +
          'Mend that, or set EPM_DATA to another directory.',
        { cause },
      );
    }
  }

  /** Where the sources and judgements of a kind of job lie. */
  of(kind: JudgeJob['kind']): SubmissionStore {
    return { submit: this.submissions, trial: this.trials, verify: this.verifications.solutions }[
      kind
    ];
  }

  /** A job's record comes first, so the thing that it is to work on may be unrecorded yet. */
  async stateOf(job: Job): Promise<'unrecorded' | 'unfinished' | 'finished'> {
    if (job.kind === 'measure') {
      const { manifest } = await this.problems.version(job.measure, job.measure.version);
      return manifest.timeRule ? 'unfinished' : 'finished';
    }
    if (job.kind === 'task') {
      if (await this.tasks.outcome(job.task)) return 'finished';
      return (await this.tasks.find(job.task)) ? 'unfinished' : 'unrecorded';
    }
    if (await this.of(job.kind).isJudged(job.submission, job.judgement)) return 'finished';
    return (await this.of(job.kind).has(job.submission)) ? 'unfinished' : 'unrecorded';
  }

  /** An empty directory on the data volume, which lasts as long as `use`. */
  scratch<T>(use: (directory: string) => Promise<T>): Promise<T> {
    return this.writer.scratch(use);
  }

  /** For the outputs of a run of which nothing is kept. */
  scratchDraft<T>(use: (draft: Draft) => Promise<T>): Promise<T> {
    return this.writer.draft(use);
  }

  /** Throws unless a file can be written now. */
  checkWritable(): Promise<void> {
    return this.writer.probe();
  }

  removeAbandonedDrafts(): Promise<void> {
    return this.writer.removeStagedBefore(Date.now() - ABANDONED_AFTER_MS);
  }
}
