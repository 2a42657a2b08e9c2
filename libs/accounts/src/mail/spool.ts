import { Refusal } from '#libs/errors';
import type { Locking } from '#libs/jobs';
import type { Id } from '#libs/names';
import type { Logger } from '#libs/runtime';
import { DamagedRecord, type Mail, type MailState, type Store, type Ticket } from '#libs/store';
import { NUMBER_MINUTES } from '../periods.js';

/** Rate limits are for each address, and a stranger can think of any number of those. */
export const MAX_WAITING = 2000;

/** The mail that waits for another try, for as long as it is of use. */
export class Spool {
  constructor(
    private readonly store: Pick<Store, 'mails' | 'tickets'>,
    private readonly locks: Locking,
    private readonly logger: Logger,
  ) {}

  add(id: Id, mail: Mail): Promise<void> {
    const { mails } = this.store;
    return this.locks.hold('mail-spool', async () => {
      if ((await mails.ids('waiting')).length >= MAX_WAITING) {
        throw new Refusal(
          'unavailable',
          'This site has trouble sending mail, and too much is waiting already. Try again in a few minutes.',
        );
      }
      await mails.add(id, mail);
    });
  }

  /** Drops what is of no use any more, and returns the IDs of the mails that still wait. */
  async prune(): Promise<Id[]> {
    const { mails } = this.store;
    for (const id of await mails.ids('refused')) await this.keep('refused', id);
    const waiting = [];
    for (const id of await mails.ids('waiting')) if (await this.waiting(id)) waiting.push(id);
    return waiting;
  }

  /** Null, and dropped, where it is of no use any more. */
  waiting(id: Id): Promise<Mail | null> {
    return this.keep('waiting', id);
  }

  /** A number's time starts again, or one that came in its last minute could not be used. */
  async noteSent(id: Id, { ticket: hash }: Mail): Promise<void> {
    await this.store.mails.remove('waiting', id);
    if (!hash) return;
    await this.locks.hold(`ticket:${hash}`, async () => {
      const ticket = await this.ticketAwaiting(id, hash);
      const expires = new Date(Date.now() + NUMBER_MINUTES * 60_000);
      if (ticket) await this.store.tickets.put(hash, { ...ticket, expires });
    });
  }

  /** Only a number has somebody waiting to be told. */
  noteRefused(id: Id, { ticket }: Mail): Promise<void> {
    const { mails } = this.store;
    return ticket ? mails.markRefused(id) : mails.remove('waiting', id);
  }

  private async keep(state: MailState, id: Id): Promise<Mail | null> {
    const mail = await this.store.mails.find(state, id).catch((error: unknown) => {
      if (!(error instanceof DamagedRecord)) throw error;
      return null;
    });
    if (mail && (await this.isOfUse(id, mail))) return mail;
    await this.store.mails.remove(state, id);
    if (state === 'waiting')
      this.logger.warn({ to: mail?.to }, 'unsent mail is of no use any more, and is dropped');
    return null;
  }

  private async isOfUse(id: Id, { expires, ticket }: Mail): Promise<boolean> {
    if (Date.parse(expires) <= Date.now()) return false;
    return !ticket || (await this.ticketAwaiting(id, ticket)) !== null;
  }

  /** Null once the number is used, withdrawn or replaced. */
  private async ticketAwaiting(id: Id, hash: string): Promise<Ticket | null> {
    const ticket = await this.store.tickets.find(hash);
    return ticket?.link === id ? ticket : null;
  }
}
