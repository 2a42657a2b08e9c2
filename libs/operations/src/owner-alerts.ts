import type { Mailer } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import type { JobQueue } from '#libs/jobs';
import { type Email, formatTime } from '#libs/names';
import { ownersOf } from '#libs/projects';
import { type Logger, Routine } from '#libs/runtime';
import type { Failure, Mail, ProblemKey, Store } from '#libs/store';

const LOOK_EVERY_MS = 60_000;
/** How long a failure is news, and how long one mail stands for all of a version's failures. */
const DAY_SECONDS = 24 * 3600;

function mailAbout({ job, cause }: Failure, to: Email, siteUrl: string): Mail {
  const { project, problem, account, id } = job.submission;
  const lines = [
    `A submission of ${account} to ${problem} in ${project}, which you own, ended as a Judge Error:`,
    cause.replace(/^/gm, '    '),
    `${siteUrl}/problems/${project}/${problem}?attempt=${id}`,
    'It has cost them nothing. If the problem is at fault, mend it. Then rejudge it,\nor ask an administrator to retry the submission.',
    `For a day, no more mail is sent about version ${job.version} of this problem.`,
  ];
  return {
    to,
    subject: `Judge Error in ${project}/${problem}`,
    text: `${lines.join('\n\n')}\n`,
    expires: formatTime(new Date(Date.now() + DAY_SECONDS * 1000)),
  };
}

/** Mails a problem's owners its Judge Errors. Gateways do it, since workers may not read addresses. */
export class OwnerAlerts {
  private readonly routine = new Routine(
    () => this.look().catch((error: unknown) => this.complain(error)),
    () => LOOK_EVERY_MS,
  );
  /** The failures that need nothing more, so that each is read once. */
  private settled = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly mailer: Mailer,
    private readonly logger: Logger,
  ) {}

  start(): void {
    this.routine.schedule();
  }

  stop(): Promise<void> {
    return this.routine.stop();
  }

  async look(): Promise<void> {
    if (!this.queue.connected) return;
    const names = await this.store.failures.names();
    this.settled = new Set(names.filter((name) => this.settled.has(name)));
    for (const name of names.filter((found) => !this.settled.has(found)))
      await this.settle(name).catch((error: unknown) => this.complain(error));
  }

  private async settle(name: string): Promise<void> {
    const failure = await this.store.failures.find(name).catch(() => null);
    const state = failure ? await this.stateOf(failure) : 'stale';
    if (failure && state === 'news') await this.alert(failure);
    if (state !== 'early') this.settled.add(name);
  }

  /** A failure is listed before its judgement, which may yet turn out a verdict or a cancellation. */
  private async stateOf({ job, at }: Failure): Promise<'early' | 'news' | 'stale'> {
    if (Date.now() - Date.parse(at) > DAY_SECONDS * 1000) return 'stale';
    const last = await this.store.submissions.judgement(job.submission);
    if (!last || last.number < job.judgement) return 'early';
    return last.result.verdict === 'JE' && !last.cancelled ? 'news' : 'stale';
  }

  /** Of several gateways, the one that sets an owner's key hands the mail over. The mailer retries it. */
  private async alert(failure: Failure): Promise<void> {
    const { redis, prefix } = this.queue;
    const { submission, version } = failure.job;
    const subject = `${submission.project}:${submission.problem}:${version}`;
    for (const email of await this.addressesOf(submission)) {
      const key = `${prefix}:alerted:${subject}:${email}`;
      if (!(await redis.set(key, '', 'EX', DAY_SECONDS, 'NX'))) continue;
      try {
        await this.mailer.send(mailAbout(failure, email, this.mailer.siteUrl()));
      } catch (error) {
        if (error instanceof Refusal && error.kind === 'invalid') continue;
        // The mail was neither sent nor kept, so this owner has not been alerted.
        await redis.del(key);
        throw error;
      }
    }
  }

  /** A team's mail goes to its manager. */
  private async addressesOf(key: ProblemKey): Promise<Email[]> {
    const { users, teams } = this.store;
    const addresses = [];
    for (const owner of await ownersOf(this.store, key)) {
      const user = await users.find((await teams.find(owner))?.manager ?? owner);
      if (user && !user.blocked) addresses.push(...user.emails.slice(0, 1));
    }
    return addresses;
  }

  private complain(error: unknown): void {
    this.logger.warn({ err: error }, "cannot alert a problem's owners");
  }
}
