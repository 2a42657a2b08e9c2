import { Refusal } from '#libs/errors';
import { type JobQueue, Leases, Locks } from '#libs/jobs';
import { type Email, type Id, randomId } from '#libs/names';
import { type Logger, Routine } from '#libs/runtime';
import type { Mail, MailTrouble, Store } from '#libs/store';
import type { Failure } from './failure.js';
import { Spool } from './spool.js';
import type { Transport } from './transport.js';
import { isGraver, type SiteFailure, TroubleReport } from './trouble.js';

const PAUSE_MS = { least: 5000, most: 60_000 };
/** A server that refuses every mail at RCPT TO is not asked about each of them every minute. */
const FAILURES_PER_ROUND = 20;

/** The pause is as long as the trouble has lasted, and so doubles. */
export function isRetryDue({ since, at }: MailTrouble, now: number): boolean {
  const lasted = Date.parse(at) - Date.parse(since);
  const pause = Math.min(Math.max(lasted, PAUSE_MS.least), PAUSE_MS.most);
  // Either way, since `at` may come from a clock that runs ahead.
  return Math.abs(now - Date.parse(at)) >= pause;
}

/** So that mail which always fails cannot keep the rest from its turn. */
function shuffled<T>(items: T[]): T[] {
  const drawn = items.map((item) => ({ item, lot: Math.random() }));
  return drawn.sort((a, b) => a.lot - b.lot).map(({ item }) => item);
}

export const addressRefused = (to: Email): string =>
  `The mail server refuses the address ${to}. Check it, or use another.`;

/** Sends mail, and tries again whatever failed through no fault of its address. */
export class Mailer {
  private readonly routine = new Routine(
    () => this.tend().catch((err: unknown) => this.logger.warn({ err }, 'cannot retry mail')),
    () => PAUSE_MS.least,
  );
  private readonly spool: Spool;
  private readonly report: TroubleReport;
  /** Whether the server has taken a mail since the last round, and failed none after it. */
  private hasPassed = false;
  /** A gateway that has just started may have the settings that mend the trouble. */
  private isFresh = true;
  private isStopped = false;

  constructor(
    private readonly transport: Transport,
    store: Pick<Store, 'mails' | 'tickets'>,
    private readonly queue: JobQueue,
    private readonly logger: Logger,
  ) {
    this.spool = new Spool(store, new Locks(queue), logger);
    this.report = new TroubleReport(store.mails, logger);
  }

  siteUrl(): string {
    return this.transport.siteUrl();
  }

  start(): void {
    this.routine.run();
  }

  stop(): Promise<void> {
    this.isStopped = true;
    return this.routine.stop();
  }

  /** Resolves once the mail has gone or waits on disk. Refuses a refused address as `invalid`. */
  async send(mail: Mail, id: Id = randomId()): Promise<void> {
    const failure = await this.attempt(mail);
    if (!failure) return;
    const { kind, cause } = failure;
    if (kind === 'address') throw new Refusal('invalid', addressRefused(mail.to));
    await this.report.noteFirstTry({ kind, cause });
    await this.spool.add(id, mail);
  }

  /** One round, by one gateway at a time. Without Redis, all would think that it is their turn. */
  async tend(): Promise<void> {
    if (!this.queue.connected) return;
    await new Leases(this.queue).tryHold('mail', async () => {
      const [ids, trouble] = [await this.spool.prune(), await this.report.read()];
      const isDue = this.isFresh || !trouble || isRetryDue(trouble, Date.now());
      this.isFresh = false;
      if (ids.length > 0 && !isDue) return;

      const failure = await this.retry(ids);
      // A refusal outlasts the mail that met it, or one in the night would never be seen.
      const isOver = this.hasPassed || (trouble?.kind === 'deferring' && ids.length === 0);
      this.hasPassed = false;
      if (failure) await this.report.noteRetry(failure);
      else if (trouble && isOver) await this.report.clear();
    });
  }

  /** Returns the gravest failure that was not an address's. */
  private async retry(ids: Id[]): Promise<SiteFailure | null> {
    let gravest: SiteFailure | null = null;
    let failures = 0;
    for (const id of shuffled(ids)) {
      if (this.isStopped) break;
      const mail = await this.spool.waiting(id);
      if (!mail) continue;
      const failure = await this.attempt(mail);
      if (!failure) await this.spool.noteSent(id, mail);
      else if (failure.kind === 'address') await this.spool.noteRefused(id, mail);
      else {
        const { kind, cause, isOfThisMail } = failure;
        if (isGraver({ kind, cause }, gravest)) gravest = { kind, cause };
        if (!isOfThisMail || ++failures >= FAILURES_PER_ROUND) break;
      }
    }
    return gravest;
  }

  private async attempt(mail: Mail): Promise<Failure | null> {
    const failure = await this.transport.deliver(mail);
    if (failure?.kind === 'address')
      this.logger.info({ to: mail.to, cause: failure.cause }, 'the mail server refuses an address');
    else this.hasPassed = !failure;
    return failure;
  }
}
