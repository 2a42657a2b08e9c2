import { type Actor, requireAdministrator } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import { Fleet, type JobQueue, type WorkerStatus } from '#libs/jobs';
import { nameSchema } from '#libs/names';
import { accountOf, inBatches, type Store } from '#libs/store';
import { JobControl } from '#libs/submissions';
import type { AuditLog } from './audit-log.js';
import type { Monitor } from './monitor.js';
import { subjectOf } from './views.js';

/** The worker with this ID, or else those on this host. One that a restart left behind is not meant. */
export function workersNamed(workers: WorkerStatus[], text: string): WorkerStatus[] {
  const name = text.trim().toLowerCase();
  const onHost = workers.filter(({ host }) => host.toLowerCase() === name);
  const found = [
    workers.filter(({ id }) => id.toLowerCase() === name),
    onHost.filter(({ isLost }) => !isLost),
    onHost,
  ].find(({ length }) => length > 0);
  if (found) return found;
  throw new Refusal(
    'invalid',
    `No worker has the ID or host name ${JSON.stringify(text)}. "epm status" lists them.`,
  );
}

/** Among many jobs, one that has ended or been seen to meanwhile is no fault. */
function falseIfGone(error: unknown): false {
  if (error instanceof Refusal && error.kind === 'conflict') return false;
  throw error;
}

/** What an administrator may do to the queue, its jobs and its workers. */
export class QueueControl {
  private readonly jobs: JobControl;

  constructor(
    private readonly store: Store,
    private readonly queue: JobQueue,
    private readonly monitor: Monitor,
    private readonly audit: AuditLog,
  ) {
    this.jobs = new JobControl(store, queue);
  }

  setPaused(actor: Actor, isPaused: boolean): Promise<void> {
    return this.change(actor, async () => {
      await this.queue.setPaused(isPaused);
      await this.audit.record(actor, isPaused ? 'pause' : 'resume', ['queue']);
    });
  }

  /** Returns the IDs of the workers that were asked. */
  setDraining(actor: Actor, worker: string, drains: boolean): Promise<string[]> {
    return this.change(actor, async () => {
      const fleet = new Fleet(this.queue);
      const workers = workersNamed(await fleet.list(), worker);
      await Promise.all(workers.map(({ id }) => fleet.askToDrain(id, drains)));
      for (const { id, host } of workers)
        await this.audit.record(actor, drains ? 'drain' : 'resume', ['worker', id, 'on', host]);
      return workers.map(({ id }) => id);
    });
  }

  cancel(actor: Actor, name: string): Promise<void> {
    return this.change(actor, async () => {
      const job = /^[\w-]{1,80}$/.test(name) ? await this.store.jobs.find(name) : null;
      if (!job) throw new Refusal('conflict', 'That job has ended already.');
      await this.jobs.cancel(name);
      await this.audit.record(actor, 'cancel', [name, 'of', accountOf(job)], subjectOf(job));
    });
  }

  /** Reads each unfinished job, of which the backlog limit allows only so many. Returns how many it cancelled. */
  cancelAllOf(actor: Actor, accountText: string): Promise<number> {
    return this.change(actor, async () => {
      const { jobs, users } = this.store;
      const typed = nameSchema.safeParse(accountText.trim()).data;
      const account = typed && (await users.spelling(typed));
      if (!account)
        throw new Refusal(
          'invalid',
          `There is no user or team named ${JSON.stringify(accountText.trim())}.`,
        );
      const count = await countDone(await jobs.names(), async (name) => {
        const job = await jobs.find(name).catch(() => null);
        if (!job || accountOf(job) !== account) return false;
        await this.jobs.cancel(name);
        return true;
      });
      if (count > 0)
        await this.audit.record(actor, 'cancel', ['all', String(count), 'of', account]);
      return count;
    });
  }

  /** False where the submission has a verdict after all. */
  retry(actor: Actor, name: string, requestId: string): Promise<boolean> {
    return this.seeTo(actor, 'retry', name, () => this.jobs.retry(name, requestId));
  }

  dismiss(actor: Actor, name: string): Promise<void> {
    return this.seeTo(actor, 'dismiss', name, () => this.jobs.dismiss(name));
  }

  retryAll(actor: Actor, requestId: string): Promise<number> {
    return this.seeToAll(actor, 'retry', (name) => this.jobs.retry(name, requestId));
  }

  dismissAll(actor: Actor): Promise<number> {
    return this.seeToAll(actor, 'dismiss', (name) => this.jobs.dismiss(name).then(() => true));
  }

  private seeTo<T>(actor: Actor, type: string, name: string, work: () => Promise<T>): Promise<T> {
    return this.change(actor, async () => {
      const failure = await this.store.failures.find(name);
      if (!failure) throw new Refusal('conflict', 'That job has been seen to already.');
      const outcome = await work();
      const { submission } = failure.job;
      await this.audit.record(actor, type, [submission.id, 'of', submission.account], submission);
      return outcome;
    });
  }

  private seeToAll(
    actor: Actor,
    type: string,
    work: (name: string) => Promise<boolean>,
  ): Promise<number> {
    return this.change(actor, async () => {
      const count = await countDone((await this.store.failures.names()).reverse(), work);
      if (count > 0) await this.audit.record(actor, type, ['all', String(count)]);
      return count;
    });
  }

  private async change<T>(actor: Actor, work: () => Promise<T>): Promise<T> {
    requireAdministrator(actor);
    if (!this.queue.connected)
      throw new Refusal('unavailable', 'Redis does not answer, so nothing was changed.');
    try {
      return await work();
    } finally {
      this.monitor.forget();
    }
  }
}

async function countDone(
  names: string[],
  work: (name: string) => Promise<boolean>,
): Promise<number> {
  return (await inBatches(names, (name) => work(name).catch(falseIfGone))).filter(Boolean).length;
}
