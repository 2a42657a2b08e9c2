import { createTransport } from 'nodemailer';
import { Refusal } from '#libs/errors';
import type { Email } from '#libs/names';
import type { Logger, Settings } from '#libs/runtime';
import type { Store } from '#libs/store';

/** Somebody is waiting at a form: nodemailer's own limits are minutes. */
const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 20_000 };

/** Sends mail by SMTP or, with no server set, to the outbox and the console. */
export class Mailer {
  constructor(
    private readonly settings: Settings,
    private readonly store: Store,
    private readonly logger: Logger,
    /** From the settings, never from a request. */
    readonly siteUrl: () => string,
  ) {}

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

    const url = new URL(EPM_SMTP_URL);
    for (const [name, ms] of Object.entries(TIMEOUTS)) {
      if (!url.searchParams.has(name)) url.searchParams.set(name, String(ms));
    }
    try {
      await createTransport(url.href).sendMail(mail);
    } catch (error) {
      this.logger.error({ err: error }, 'mail was not sent');
      throw new Refusal(
        'unavailable',
        `The mail to ${to} could not be sent. Check the address and try again. If it still fails, tell the site's staff: their log has the cause.`,
      );
    }
  }
}
