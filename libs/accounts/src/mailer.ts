import { createTransport } from 'nodemailer';
import { z } from 'zod';
import { Refusal } from '#libs/errors';
import type { Email } from '#libs/names';
import type { Logger, Settings } from '#libs/runtime';
import type { Store } from '#libs/store';

/** Somebody is waiting at a form: nodemailer's own limits are minutes. */
const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 20_000 };

/** A 4xx answer passes, and a refusal of any other command is the site's own trouble. */
const refusedAddress = z.object({
  command: z.literal('RCPT TO'),
  responseCode: z.number().min(500),
});

/** Sends mail by SMTP or, with no server set, to the outbox and the console. */
export class Mailer {
  constructor(
    private readonly settings: Settings,
    private readonly store: Store,
    private readonly logger: Logger,
    /** From the settings, never from a request. */
    readonly siteUrl: () => string,
  ) {}

  /** Refuses as `invalid` where another try would fail too, and otherwise as `unavailable`. */
  async send(to: Email, subject: string, text: string): Promise<void> {
    const { EPM_SMTP_URL, EPM_MAIL_FROM } = this.settings;
    const { hostname } = new URL(this.siteUrl());
    const from = EPM_MAIL_FROM ?? `EPM <epm@${/[a-z]$/.test(hostname) ? hostname : 'localhost'}>`;
    const mail = { from, to: { name: '', address: to }, subject, text };
    if (!EPM_SMTP_URL) {
      const { message } = await createTransport({ streamTransport: true, buffer: true }).sendMail(
        mail,
      );
      const file = await this.store.admin.addToOutbox(message as Buffer);
      this.logger.warn({ file }, `Mail to ${to}, unsent without EPM_SMTP_URL: ${subject}`);
      return;
    }

    // What the URL's query sets wins.
    const transport = createTransport({ ...TIMEOUTS, url: new URL(EPM_SMTP_URL).href });
    try {
      await transport.sendMail(mail);
    } catch (error) {
      this.logger.error({ err: error }, 'mail was not sent');
      const isForGood = refusedAddress.safeParse(error).success;
      const advice = isForGood
        ? 'The mail server refuses that address, so check it.'
        : 'Try again in a minute.';
      throw new Refusal(
        isForGood ? 'invalid' : 'unavailable',
        `The mail to ${to} could not be sent. ${advice} If it still fails, tell the site's staff: their log has the cause.`,
      );
    } finally {
      // With `pool=true` in the URL, the connection would stay open.
      transport.close();
    }
  }
}
