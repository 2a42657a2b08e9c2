import { unescape } from 'node:querystring';
import { createTransport, type Transporter } from 'nodemailer';
import type { Logger, Settings } from '#libs/runtime';
import type { Mail, Store } from '#libs/store';
import { oneLine } from '#libs/text';
import { classify, type Failure } from './failure.js';

/** Somebody is waiting at a form: nodemailer's own limits are minutes. */
const TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 20_000 };
const MAX_CAUSE = 500;

/** The password in each form in which a server might repeat it, the longest first. */
function secretsOf({ username, password, searchParams }: URL): string[] {
  const user = unescape(username) || (searchParams.get('auth.user') ?? '');
  const pass = unescape(password) || searchParams.get('auth.pass');
  if (!pass) return [];
  const encoded = [`\0${user}\0${pass}`, pass].map((text) => Buffer.from(text).toString('base64'));
  return [...encoded, pass];
}

async function converse(
  address: string,
  talk: (server: Transporter) => Promise<unknown>,
  moreSecrets: string[] = [],
): Promise<Failure | null> {
  const url = new URL(address);
  // What the URL's query sets wins.
  const server = createTransport({ ...TIMEOUTS, url: url.href });
  try {
    await talk(server);
    return null;
  } catch (error) {
    const failure = classify(error);
    const secrets = [...secretsOf(url), ...moreSecrets];
    const cause = secrets.reduce((said, secret) => said.replaceAll(secret, '***'), failure.cause);
    return { ...failure, cause: oneLine(cause).slice(0, MAX_CAUSE) };
  } finally {
    // With `pool=true` in the URL, the connection would stay open.
    server.close();
  }
}

/** Connects and signs in, and sends nothing. A refusal of the sender shows only in a real mail. */
export function probeMailServer(address: string): Promise<Failure | null> {
  return converse(address, (server) => server.verify());
}

/** One try at one mail: by SMTP or, with no server set, to the outbox and the console. */
export class Transport {
  constructor(
    private readonly settings: Settings,
    private readonly outbox: Pick<Store['admin'], 'addToOutbox'>,
    private readonly logger: Logger,
    /** From the settings, never from a request. */
    readonly siteUrl: () => string,
  ) {}

  /** Null where the mail has gone. A failure's cause is fit for a log or an administrator's page. */
  async deliver({ to, subject, text }: Mail): Promise<Failure | null> {
    const { EPM_SMTP_URL, EPM_MAIL_FROM } = this.settings;
    const { hostname } = new URL(this.siteUrl());
    const from = EPM_MAIL_FROM ?? `EPM <epm@${/[a-z]$/.test(hostname) ? hostname : 'localhost'}>`;
    const mail = { from, to: { name: '', address: to }, subject, text };
    if (!EPM_SMTP_URL) {
      const { message } = await createTransport({ streamTransport: true, buffer: true }).sendMail(
        mail,
      );
      const file = await this.outbox.addToOutbox(message as Buffer);
      this.logger.warn({ file }, `Mail to ${to}, unsent without EPM_SMTP_URL: ${subject}`);
      return null;
    }

    // A content filter may quote the subject, and with it a confirmation number.
    return converse(EPM_SMTP_URL, (server) => server.sendMail(mail), [subject]);
  }
}
