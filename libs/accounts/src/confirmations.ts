import { randomInt } from 'node:crypto';
import { Refusal } from '#libs/errors';
import { RateLimit } from '#libs/jobs';
import { type Email, formatTime, idSchema, sha256 } from '#libs/names';
import type { LoginName, MailState, Ticket } from '#libs/store';
import { counted, decodeText } from '#libs/text';
import { isBlocked } from './blocking.js';
import type { AccountContext } from './context.js';
import { NUMBER_MINUTES } from './periods.js';

const DIGITS = 8;
const MAX_TRIES = 5;
/** One asker's share is smaller than the address's, so that a stranger elsewhere cannot use it all up. */
const MAILS_PER_LIFE = { asker: 5, address: 20 };

type Purpose = 'c' | 'e';

const PURPOSES: Record<Purpose, { what: string; page: string }> = {
  c: { what: 'sign in to EPM', page: '/login' },
  e: { what: 'add this address to your EPM account', page: '/user' },
};

/** A number that has yet to be entered, and what has become of its mail. */
export interface AwaitedNumber extends LoginName {
  mail: MailState | 'sent';
}

/** Proves that someone reads an address's mail. A number works only with the ticket it was sent for. */
export class Confirmations {
  private readonly mails: Record<keyof typeof MAILS_PER_LIFE, RateLimit>;

  constructor(private readonly context: AccountContext) {
    const limit = (name: string, most: number): RateLimit =>
      new RateLimit(context.shared, {
        name,
        most,
        windowMs: NUMBER_MINUTES * 60_000,
        refusal: 'Too many numbers have been sent to this address.',
      });
    this.mails = {
      asker: limit('mail-asker', MAILS_PER_LIFE.asker),
      address: limit('mail', MAILS_PER_LIFE.address),
    };
  }

  async isBlocked(email: Email): Promise<boolean> {
    const rules = await this.context.store.admin.read('+blocking+');
    return rules !== null && isBlocked(decodeText(rules, '+blocking+').text, email);
  }

  /** `asker` is an IP address, or the user who adds an address. Mail that waits counts as sent. */
  async send(ticket: string, type: Purpose, name: LoginName, asker: string): Promise<void> {
    const { store, mailer } = this.context;
    const { email } = name;
    if (await this.isBlocked(email)) {
      throw new Refusal(
        'invalid',
        `This site does not accept the address ${email}. Try the one that your course or contest has for you.`,
      );
    }
    await this.mails.asker.count(`${email} ${asker}`);
    await this.mails.address.count(email);

    const number = String(randomInt(10 ** DIGITS)).padStart(DIGITS, '0');
    const expires = new Date(Date.now() + NUMBER_MINUTES * 60_000);
    const link = this.context.sign(ticket, number);
    const { what, page } = PURPOSES[type];
    try {
      await store.tickets.put(sha256(ticket), { ...name, type, expires, tries: 0, link });
      const mail = {
        to: email,
        subject: `${number} is your EPM confirmation number`,
        text:
          `Your confirmation number is\n\n    ${number}\n\n` +
          `To ${what}, enter it within ${NUMBER_MINUTES} minutes,\nin the browser that asked for it:\n\n` +
          `    ${mailer.siteUrl()}${page}\n\nIf you did not ask for it, ignore this mail and give the number to nobody.\n`,
        expires: formatTime(expires),
        ticket: sha256(ticket),
      };
      await mailer.send(mail, idSchema.parse(link));
    } catch (error) {
      await this.cancel(ticket);
      await this.mails.asker.forgive(`${email} ${asker}`);
      await this.mails.address.forgive(email);
      throw error;
    }
  }

  async pending(ticket: string, type: Purpose): Promise<Ticket | null> {
    const found = await this.context.store.tickets.find(sha256(ticket));
    return found?.type === type ? found : null;
  }

  async awaited(ticket: string, type: Purpose): Promise<AwaitedNumber | null> {
    const found = await this.pending(ticket, type);
    if (!found) return null;
    const { email, team, host, link } = found;
    const id = idSchema.safeParse(link).data;
    return {
      email,
      team,
      host,
      mail: (id && (await this.context.store.mails.stateOf(id))) ?? 'sent',
    };
  }

  async cancel(ticket: string): Promise<void> {
    await this.context.store.tickets.remove(sha256(ticket));
  }

  /** Uses the number up, or one of its tries. */
  check(ticket: string, type: Purpose, typed: string): Promise<LoginName> {
    const { store, locks } = this.context;
    const hash = sha256(ticket);
    return locks.hold(`ticket:${hash}`, async () => {
      const found = await this.pending(ticket, type);
      const expired = new Refusal(
        'invalid',
        'That number has expired or been used. Ask for a new one.',
      );
      if (!found) throw expired;
      if (found.link === this.context.sign(ticket, typed.normalize('NFKC').replace(/\D/g, ''))) {
        if (await store.tickets.remove(hash)) return found;
        throw expired;
      }

      const left = MAX_TRIES - found.tries - 1;
      if (left <= 0) {
        await store.tickets.remove(hash);
        throw new Refusal(
          'invalid',
          'That number is wrong, and was the last try. Ask for a new one.',
        );
      }
      await store.tickets.put(hash, { ...found, tries: found.tries + 1 });
      const tries = counted(left, 'try', 'tries');
      throw new Refusal(
        'invalid',
        `That is not the number in the newest mail. You have ${tries} left.`,
      );
    });
  }
}
