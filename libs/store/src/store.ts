import { mkdir } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { HostFault, messageOf } from '#libs/errors';
import { type Id, randomId } from '#libs/names';
import { AccountLogs } from './account-logs.js';
import { ActionStore } from './action-store.js';
import { AdminStore } from './admin-store.js';
import { Cache } from './cache.js';
import { CredentialStore } from './credential-store.js';
import { noteFileSystem } from './disk.js';
import { EmailStore } from './email-store.js';
import { FailureStore } from './failure-store.js';
import { type Job, JobStore, type SolutionJob } from './job-store.js';
import { ListStore } from './list-store.js';
import { MailStore } from './mail-store.js';
import { Paths } from './paths.js';
import { LedgerStore } from './plans/ledger-store.js';
import { PlanStore } from './plans/plan-store.js';
import { ProblemStore } from './problem-store.js';
import { ProjectStore } from './project-store.js';
import { exists } from './reading.js';
import { CandidateStore } from './rejudges/candidate-store.js';
import { RejudgeStore } from './rejudges/rejudge-store.js';
import type { Judgement } from './result.js';
import {
  DATA_FORMAT,
  readSite,
  requireOwner,
  requireWritable,
  unusable,
  type Site,
} from './site.js';
import { type Judging, SubmissionIndex, SubmissionStore, TrialStore } from './submission-store.js';
import { TaskStore } from './task-store.js';
import { TeamStore } from './team-store.js';
import { TicketStore } from './ticket-store.js';
import { UserStore } from './user-store.js';
import { VerificationStore } from './verification-store.js';
import { Volume } from './volume/volume.js';
import { WorkspaceStore } from './workspace-store.js';
import type { Draft } from './draft.js';
import { recordText, Writer } from './writer.js';

const ABANDONED_AFTER_MS = 24 * 3600_000;

/** An open data directory. */
export class Store {
  /** Names this site's keys in Redis. A restore gives the site a new one. */
  readonly siteId: Id;
  /** The ID that the site began with, for what must stay the same through a restore. */
  readonly firstSiteId: Id;
  readonly admin: AdminStore;
  readonly users: UserStore;
  readonly teams: TeamStore;
  readonly emails: EmailStore;
  readonly tickets: TicketStore;
  readonly mails: MailStore;
  readonly credentials: CredentialStore;
  readonly accountLogs: AccountLogs;
  readonly actions: ActionStore;
  readonly lists: ListStore;
  readonly projects: ProjectStore;
  readonly problems: ProblemStore;
  readonly submissions: SubmissionStore;
  readonly submissionIndex: SubmissionIndex;
  readonly plans: PlanStore;
  readonly ledgers: LedgerStore;
  readonly rejudges: RejudgeStore;
  readonly candidates: CandidateStore;
  readonly trials: TrialStore;
  readonly verifications: VerificationStore;
  readonly workspaces: WorkspaceStore;
  readonly tasks: TaskStore;
  readonly jobs: JobStore;
  readonly failures: FailureStore;
  readonly programs: Cache;
  readonly volume: Volume;

  private constructor(
    paths: Paths,
    private readonly writer: Writer,
    site: Site,
  ) {
    this.siteId = site.id;
    this.firstSiteId = site.firstId ?? site.id;
    this.volume = new Volume(paths, writer);
    this.admin = new AdminStore(paths, writer);
    this.users = new UserStore(paths, writer);
    this.teams = new TeamStore(paths, writer);
    this.emails = new EmailStore(paths, writer);
    this.tickets = new TicketStore(paths, writer);
    this.mails = new MailStore(paths, writer);
    this.credentials = new CredentialStore(paths, writer);
    this.accountLogs = new AccountLogs(paths, writer);
    this.actions = new ActionStore(paths, writer);
    this.lists = new ListStore(paths, writer);
    this.projects = new ProjectStore(paths, writer);
    this.problems = new ProblemStore(paths, writer);
    this.submissions = new SubmissionStore(paths.submissions, writer);
    this.submissionIndex = new SubmissionIndex(paths.submissionIndex, writer);
    this.plans = new PlanStore(paths, writer);
    this.ledgers = new LedgerStore(paths, writer, this);
    this.rejudges = new RejudgeStore(paths, writer);
    this.candidates = new CandidateStore(paths, writer);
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
      let site = await readSite(paths);
      if (!site && (await exists(paths.restoring()))) {
        throw new HostFault(
          `A backup is being restored into ${paths.root}. Wait for it to end. ` +
            'If it was interrupted, empty the directory and restore again.',
        );
      }
      await requireWritable(paths.root);
      await writer.makeDirectory(dirname(paths.root));
      // Hidden tests lie here: closed to the host's other users.
      await mkdir(paths.root, { recursive: true, mode: 0o750 });
      await writer.makeDirectory(paths.staging());
      while (!site) {
        await writer.createOnce(paths.site(), recordText({ format: DATA_FORMAT, id: randomId() }));
        site = await readSite(paths);
      }
      await writer.probe();
      await noteFileSystem(paths.root);
      return new Store(paths, writer, site);
    } catch (cause) {
      if (cause instanceof HostFault) throw cause;
      throw unusable(paths.root, messageOf(cause), cause);
    }
  }

  /** Starts no site, and to read one writes nothing, so that a full or read-only disk will do. */
  static async openExisting(root: string, purpose: 'read' | 'write'): Promise<Store> {
    const paths = new Paths(resolve(root));
    const site = await readSite(paths).catch((cause: unknown) => {
      if (cause instanceof HostFault) throw cause;
      throw new HostFault(`Cannot read the site in ${paths.root}: ${messageOf(cause)}`, { cause });
    });
    if (!site)
      throw new HostFault(`${paths.root} holds no site. Set EPM_DATA to the site's directory.`);
    const writer = new Writer(paths.staging());
    if (purpose === 'write') {
      await requireOwner(paths.site());
      await writer.makeDirectory(paths.staging());
    }
    await noteFileSystem(paths.root);
    return new Store(paths, writer, site);
  }

  /** Where the sources and judgements of a kind of job lie. */
  of(kind: SolutionJob['kind']): SubmissionStore {
    if (kind === 'verify') return this.verifications.solutions;
    return kind === 'trial' ? this.trials : this.submissions;
  }

  /** Records a job's judgement. Null where another came first. */
  addResult(job: SolutionJob, judge: Judging): Promise<Judgement | null> {
    const { project, id } = job.submission;
    return job.kind === 'rejudge'
      ? this.candidates.add({ project, number: job.rejudge }, id, judge)
      : this.of(job.kind).addJudgement(job.submission, job.judgement, judge);
  }

  /** Whether a job's judgement exists, or is wanted no more. */
  async isSettled(job: SolutionJob): Promise<boolean> {
    if (job.kind !== 'rejudge') return this.of(job.kind).isJudged(job.submission, job.judgement);
    const key = { project: job.submission.project, number: job.rejudge };
    return (await this.candidates.has(key, job.submission.id)) || this.rejudges.hasEnded(key);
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
    if (await this.isSettled(job)) return 'finished';
    return (await this.of(job.kind).has(job.submission)) ? 'unfinished' : 'unrecorded';
  }

  /** For a job whose result exists. Its record goes last, so that no crash keeps a result out of a ledger. */
  async finish(job: Job): Promise<void> {
    if (job.kind === 'submit') await this.ledgers.enter(job.submission.project, [job.submission]);
    await this.jobs.remove(job);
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
