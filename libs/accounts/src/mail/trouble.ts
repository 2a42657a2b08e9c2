import { formatTime } from '#libs/names';
import type { Logger } from '#libs/runtime';
import { DamagedRecord, MAIL_TROUBLES, type MailTrouble, type Store } from '#libs/store';

export type SiteFailure = Pick<MailTrouble, 'kind' | 'cause'>;

export const MAIL_HEADLINES: Record<MailTrouble['kind'], string> = {
  refusing: 'The mail server refuses this site',
  unreachable: 'The mail server cannot be reached',
  deferring: "The mail server defers this site's mail",
};

export const MAIL_ADVICE: Record<MailTrouble['kind'], string> = {
  refusing:
    'Check the server, user and password in EPM_SMTP_URL, and that the server lets this host send as EPM_MAIL_FROM.',
  unreachable: 'Check that the server runs, and its host and port in EPM_SMTP_URL.',
  deferring:
    'This often passes by itself. If it lasts, ask whoever runs the server in EPM_SMTP_URL.',
};

export function isGraver(one: SiteFailure, other: SiteFailure | null): boolean {
  return !other || MAIL_TROUBLES.indexOf(one.kind) < MAIL_TROUBLES.indexOf(other.kind);
}

/** What administrators are told of the mail server. It is on disk, so that all gateways say the same. */
export class TroubleReport {
  constructor(
    private readonly mails: Store['mails'],
    private readonly logger: Logger,
  ) {}

  /** A damaged report is removed: the next failure makes it again. */
  async read(): Promise<MailTrouble | null> {
    try {
      return await this.mails.trouble();
    } catch (error) {
      if (!(error instanceof DamagedRecord)) throw error;
      await this.mails.clearTrouble();
      return null;
    }
  }

  /** One address that is deferred must not hide a refusal, nor new mail put off the next retry. */
  async noteFirstTry(failure: SiteFailure): Promise<void> {
    this.log(failure);
    const known = await this.read();
    if (isGraver(failure, known)) await this.write(failure, known);
  }

  async noteRetry(failure: SiteFailure): Promise<void> {
    this.log(failure);
    await this.write(failure, await this.read());
  }

  async clear(): Promise<void> {
    if (await this.mails.clearTrouble()) this.logger.info('the trouble with mail is over');
  }

  private log({ kind, cause }: SiteFailure): void {
    this.logger[kind === 'deferring' ? 'warn' : 'error']({ cause }, MAIL_HEADLINES[kind]);
  }

  private write({ kind, cause }: SiteFailure, known: MailTrouble | null): Promise<void> {
    const at = formatTime(new Date());
    return this.mails.setTrouble({ kind, cause, since: known?.since ?? at, at });
  }
}
