import { Refusal } from '#libs/errors';
import { RateLimit } from '#libs/jobs';
import { type Email, type Name, parseEmail } from '#libs/names';
import type { Profile, UserInfo } from '#libs/store';
import type { AwaitedNumber, Confirmations } from './confirmations.js';
import type { AccountContext } from './context.js';
import type { Credentials } from './credentials.js';
import { cleanProfile, maskEmail } from './details.js';
import type { Visit } from './sessions.js';
import type { Teams } from './teams.js';

const ADDRESS_MAILS_PER_HOUR = 10;

/** A user's own details and email addresses. */
export class Profiles {
  private readonly mails: RateLimit;

  constructor(
    private readonly context: AccountContext,
    private readonly confirmations: Confirmations,
    private readonly teams: Teams,
    private readonly credentials: Credentials,
  ) {
    const refusal = `An account may try ${ADDRESS_MAILS_PER_HOUR} new addresses an hour.`;
    this.mails = new RateLimit(context.shared, {
      name: 'new-address',
      most: ADDRESS_MAILS_PER_HOUR,
      windowMs: 3600_000,
      refusal,
    });
  }

  get maxEmails(): number {
    return this.context.settings.EPM_MAX_EMAILS;
  }

  update(uid: Name, fields: Partial<Profile>): Promise<void> {
    return this.context.editUser(uid, ['profile'], (user) => ({
      ...user,
      ...cleanProfile(fields),
    }));
  }

  /** Mails a number. Whether another account has the address is told only to whoever enters it. */
  async proposeEmail(user: UserInfo, text: string): Promise<Email> {
    const email = parseEmail(text.trim());
    if (user.emails.includes(email)) throw new Refusal('invalid', `${email} is yours already.`);
    this.checkRoom(user);
    await this.mails.count(user.uid);
    await this.confirmations.send(
      this.ticketOf(user.uid),
      'e',
      { email, team: null, host: null },
      user.uid,
    );
    return email;
  }

  proposedEmail(uid: Name): Promise<AwaitedNumber | null> {
    return this.confirmations.awaited(this.ticketOf(uid), 'e');
  }

  withdrawEmail(uid: Name): Promise<void> {
    return this.confirmations.cancel(this.ticketOf(uid));
  }

  async confirmEmail(uid: Name, number: string): Promise<Email> {
    const { email } = await this.confirmations.check(this.ticketOf(uid), 'e', number);
    await this.context.editUser(uid, ['add-email', maskEmail(email)], async (user) => {
      this.checkRoom(user);
      if (!(await this.context.store.emails.claim(email, uid))) {
        throw new Refusal(
          'conflict',
          `${email} belongs to another account. Remove it there first.`,
        );
      }
      return { ...user, emails: [...new Set([...user.emails, email])] };
    });
    await this.teams.adoptInvitations(email, uid);
    return email;
  }

  async removeEmail({ session }: Visit, text: string): Promise<void> {
    const email = parseEmail(text);
    const { store } = this.context;
    if (email === session.email) {
      throw new Refusal(
        'invalid',
        `You are signed in with ${email}. Sign in with another address to remove it.`,
      );
    }
    await this.context.editUser(session.user, ['remove-email', maskEmail(email)], async (user) => {
      const emails = user.emails.filter((kept) => kept !== email);
      if (emails.length === user.emails.length)
        throw new Refusal('invalid', 'That is not one of your addresses.');
      if (emails.length === 0) throw new Refusal('invalid', 'An account needs one address.');
      // Released first: an address still owned but no longer listed could never be used again.
      if ((await store.emails.owner(email)) === user.uid) await store.emails.release(email);
      return { ...user, emails };
    });
    await this.credentials.removeBrowsersOf(session.user, email);
  }

  private checkRoom(user: UserInfo): void {
    if (user.emails.length < this.maxEmails) return;
    throw new Refusal(
      'invalid',
      `An account may have ${this.maxEmails} addresses. Remove one first.`,
    );
  }

  /** An account confirms one new address at a time. */
  private ticketOf(uid: Name): string {
    return this.context.sign('new-address', uid);
  }
}
