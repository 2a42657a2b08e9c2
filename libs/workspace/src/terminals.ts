import type { z } from 'zod';
import { mayWrite, requireReadWrite } from '#libs/accounts';
import { Refusal } from '#libs/errors';
import {
  Fleet,
  RateLimit,
  type SharedState,
  terminalJobSchema,
  type TerminalLink,
  type TerminalQueue,
  terminalSlots,
} from '#libs/jobs';
import { languageOfFile } from '#libs/judge';
import { nameSchema, randomId, sha256 } from '#libs/names';
import { splitArguments } from '#libs/problems';
import type { Settings } from '#libs/runtime';
import type { Store } from '#libs/store';
import type { Workspace } from './workspaces.js';

/** The browser's end of a terminal. */
export interface Screen {
  show(bytes: Buffer): void;
  end(reason: string): void;
}

export interface Keyboard {
  type(keys: Buffer): void;
  hangUp(): void;
}

/** The job, and the person at its keyboard. */
const reservationSchema = terminalJobSchema.extend({ user: nameSchema });
export type Reservation = z.infer<typeof reservationSchema>;

const KEY_SECONDS = 30;
const CHECK_MS = 2000;
const WAIT_FOR_SLOT_MS = 60_000;
const WORKER_SILENCE_MS = 15_000;
const MAX_TYPED_BYTES = 2 ** 20;

/** The gateway's part of a terminal. */
export class Terminals {
  private readonly rate: RateLimit;

  constructor(
    private readonly store: Store,
    private readonly shared: SharedState,
    private readonly queue: TerminalQueue,
    private readonly link: TerminalLink,
    private readonly settings: Settings,
  ) {
    const most = settings.EPM_SUBMIT_RATE;
    this.rate = new RateLimit(shared, {
      name: 'terminal',
      most,
      windowMs: 60_000,
      refusal: `An account may open ${most} terminals a minute.`,
    });
  }

  /** Returns a key that opens one connection, soon. The connection itself needs no session. */
  async reserve(
    { actor, key, parent, files }: Workspace,
    program: string,
    args: string,
  ): Promise<string> {
    requireReadWrite(actor);
    if (!languageOfFile(files.get(program).name))
      throw new Refusal('invalid', `${program} is not a program.`);
    await this.requireRoomyWorker();
    const { EPM_TERMINAL_IDLE_SECONDS: idleSeconds, EPM_TERMINAL_SECONDS: totalSeconds } =
      this.settings;
    const reservation: Reservation = {
      id: randomId(),
      user: actor.user,
      workspace: key,
      parent,
      program,
      args: splitArguments(args),
      idleSeconds,
      totalSeconds,
    };
    await this.rate.count(key.account);
    const secret = randomId();
    await this.shared.redis.set(this.keyOf(secret), JSON.stringify(reservation), 'EX', KEY_SECONDS);
    return secret;
  }

  async claim(secret: string): Promise<Reservation | null> {
    const { redis } = this.shared;
    const [text, removed] = await Promise.all([
      redis.get(this.keyOf(secret)),
      redis.del(this.keyOf(secret)),
    ]);
    return text && removed ? reservationSchema.parse(JSON.parse(text)) : null;
  }

  async connect({ user, ...job }: Reservation, screen: Screen): Promise<Keyboard> {
    const { id } = job;
    const { account } = job.workspace;
    let deadline = Date.now() + WAIT_FOR_SLOT_MS;
    let [hasBegun, hasHungUp, typedBytes] = [false, false, 0];
    // Redis keeps nothing for a worker that is not listening yet.
    const early: Buffer[] = [];
    const line = await this.link.join(id, 'browser', (message) => {
      for (const bytes of early.splice(0)) line.send({ type: 'data', bytes });
      [hasBegun, deadline] = [true, Date.now() + WORKER_SILENCE_MS];
      if (message.type === 'data') screen.show(message.bytes);
      else if (message.type === 'end') screen.end(message.reason);
    });

    const check = async (): Promise<void> => {
      if (!(await mayWrite(this.store, user, account))) {
        screen.end(`You may no longer work as ${account}.`);
        // The browser may ignore the close, and go on typing.
        hangUp();
      } else if (!(await this.link.renew(account, id)))
        screen.end('Another terminal of this account has taken its place.');
      else if (Date.now() > deadline)
        screen.end(
          hasBegun
            ? 'Its worker has stopped.'
            : 'No worker has a slot free for a terminal. Try again later.',
        );
    };
    const timer = setInterval(
      () => void check().catch(() => screen.end('The site is restarting.')),
      CHECK_MS,
    );
    const hangUp = (): void => {
      if (hasHungUp) return;
      hasHungUp = true;
      clearInterval(timer);
      line.send({ type: 'end', reason: '' });
      line.leave();
      Promise.all([this.link.release(account, id), this.queue.withdraw(id)]).catch(() => undefined);
    };
    try {
      await this.link.hold(account, id);
      await this.queue.add(job);
    } catch (error) {
      hangUp();
      throw error;
    }
    const type = (bytes: Buffer): void => {
      if ((typedBytes += bytes.length) > MAX_TYPED_BYTES)
        screen.end('A terminal takes 1 MiB of typing at most.');
      else if (hasBegun) line.send({ type: 'data', bytes });
      else early.push(bytes);
    };
    return { type, hangUp };
  }

  /** With no worker at all, one may be on its way. */
  private async requireRoomyWorker(): Promise<void> {
    const workers = await new Fleet(this.shared).list();
    if (workers.length === 0 || workers.some(({ slots }) => terminalSlots(slots) > 0)) return;
    throw new Refusal(
      'invalid',
      'This site cannot run terminals: they need a worker with two slots. Tell its administrator.',
    );
  }

  private keyOf(secret: string): string {
    return `${this.shared.prefix}:terminal-key:${sha256(secret)}`;
  }
}
