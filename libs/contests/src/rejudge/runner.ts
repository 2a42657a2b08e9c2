import { setTimeout as sleep } from 'node:timers/promises';
import { type JobQueue, Leases, Locks } from '#libs/jobs';
import type { Logger } from '#libs/runtime';
import type { RejudgeKey, Store } from '#libs/store';
import { RejudgeSteps } from './steps.js';

const LOOK_MS = 1000;
/** Long enough for most steps, so that a request's answer shows what it did. */
const PATIENCE_MS = 3000;

/** Keeps every open rejudge moving. Each gateway has one. */
export class RejudgeRunner {
  private readonly steps: RejudgeSteps;
  private readonly leases: Leases;
  private readonly running = new Map<string, Promise<void>>();
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly store: Store,
    queue: JobQueue,
    private readonly logger: Logger,
  ) {
    this.steps = new RejudgeSteps(store, queue, new Locks(queue));
    this.leases = new Leases(queue);
  }

  start(): void {
    const look = async (): Promise<void> => {
      for (const key of await this.store.rejudges.open())
        if (!this.running.has(nameOf(key))) void this.advance(key);
    };
    const complain = (err: unknown): void => this.logger.warn({ err }, 'cannot list rejudges');
    this.timer = setInterval(() => void look().catch(complain), LOOK_MS);
  }

  /** What is cut short, another gateway or the next start takes up. */
  async stop(): Promise<void> {
    clearInterval(this.timer);
    await withPatience(Promise.all(this.running.values()));
  }

  /** Takes the next step now. Never fails, and does not wait for a long one. */
  hurry(key: RejudgeKey): Promise<void> {
    return withPatience(this.advance(key));
  }

  private advance({ project, number }: RejudgeKey): Promise<void> {
    const key = { project, number };
    const name = nameOf(key);
    const step = (this.running.get(name) ?? Promise.resolve())
      .then(() => this.leases.tryHold(name, () => this.steps.advance(key)))
      .catch((err: unknown) => this.logger.warn({ err, ...key }, 'cannot advance a rejudge'))
      .then(() => {
        if (this.running.get(name) === step) this.running.delete(name);
      });
    this.running.set(name, step);
    return step;
  }
}

const nameOf = ({ project, number }: RejudgeKey): string => `rejudge:${project}/${number}`;

async function withPatience(work: Promise<unknown>): Promise<void> {
  await Promise.race([work, sleep(PATIENCE_MS, undefined, { ref: false })]);
}
