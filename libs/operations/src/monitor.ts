import { type Actor, requireAdministrator } from '#libs/accounts';
import { messageOf } from '#libs/errors';
import { Fleet, type JobQueue } from '#libs/jobs';
import type { Store } from '#libs/store';
import { JobControl } from '#libs/submissions';
import type { MailView, Status } from './status.js';
import { trendsOf } from './trends.js';
import { failureView, jobView, workerViews } from './views.js';
import { alertsOf, mailAlerts } from './wording.js';

const SHARED_MS = 1500;
const JOBS_LISTED = 20;

/** The state of the queue and its workers. However many watch, it is read once in a while. */
export class Monitor {
  private latest?: { status: Promise<Status>; until: number };

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
  ) {}

  async status(actor: Actor): Promise<Status> {
    requireAdministrator(actor);
    if (!this.latest || performance.now() > this.latest.until) {
      const latest = (this.latest = { status: this.read(), until: Infinity });
      const expire = (): number => (latest.until = performance.now() + SHARED_MS);
      latest.status.then(expire, expire);
    }
    return this.latest.status;
  }

  /** After a change, which whoever made it expects to see. */
  forget(): void {
    this.latest = undefined;
  }

  /** Redis and the disk fail apart, and each half is shown without the other. */
  private async read(): Promise<Status> {
    const now = Date.now();
    const faults: Status['alerts'] = [];
    const [{ queue, workers }, { total, newest }, mail] = await Promise.all([
      this.readQueue(now).catch((error: unknown) => {
        if (this.queue.connected)
          faults.push({ tone: 'danger', text: `The queue cannot be read: ${messageOf(error)}` });
        return { queue: null, workers: [] };
      }),
      new JobControl(this.store, this.queue).failures(JOBS_LISTED).catch((error: unknown) => {
        faults.push({ tone: 'danger', text: `Failed jobs cannot be read: ${messageOf(error)}` });
        return { total: 0, newest: [] };
      }),
      this.readMail().catch((error: unknown) => {
        faults.push({ tone: 'danger', text: `Waiting mail cannot be read: ${messageOf(error)}` });
        return undefined;
      }),
    ]);
    return {
      at: new Date(now).toISOString(),
      alerts: [...alertsOf(queue, workers), ...(mail ? mailAlerts(mail) : []), ...faults],
      queue,
      workers,
      failures: { total, newest: newest.map(failureView) },
      mail,
    };
  }

  private async readMail(): Promise<MailView> {
    const { mails } = this.store;
    const [waiting, trouble] = await Promise.all([mails.ids('waiting'), mails.trouble()]);
    return { waiting: waiting.length, trouble };
  }

  private async readQueue(now: number): Promise<Pick<Status, 'queue' | 'workers'>> {
    const { queue, store } = this;
    const [paused, waiting, first, running, periods, workers] = await Promise.all([
      queue.isPaused(),
      queue.line.counts(),
      queue.line.oldest(JOBS_LISTED),
      queue.running.list(),
      queue.history.read(),
      new Fleet(queue).list(),
    ]);
    const oldest = first.map(async ({ name, since }) => {
      // The sweeper reports a damaged record.
      const job = await store.jobs.find(name).catch(() => null);
      return job ? [jobView(job, since, now)] : [];
    });
    return {
      queue: {
        paused,
        depth: Object.values(waiting).reduce((sum, count) => sum + count),
        waiting,
        running: running.length,
        oldestWaitMs: first[0] ? Math.max(0, now - first[0].since) : null,
        oldest: (await Promise.all(oldest)).flat(),
        ...trendsOf(periods),
      },
      workers: workerViews(workers, running, now),
    };
  }
}
