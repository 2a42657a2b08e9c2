import { Refusal } from '#libs/errors';
import { RateLimit } from '#libs/jobs';
import {
  type Email,
  type Name,
  nameSchema,
  parseEmail,
  parseName,
  randomId,
  sha256,
} from '#libs/names';
import type { LoginName, Profile, Ticket } from '#libs/store';
import { accountBlocked } from './blocking.js';
import type { AwaitedNumber, Confirmations } from './confirmations.js';
import type { AccountContext } from './context.js';
import type { Credentials } from './credentials.js';
import { type Client, type Entry, Handovers } from './handovers.js';
import { endOf, periodAfterConfirmation } from './periods.js';
import type { Sessions, Visit } from './sessions.js';
import { standingOf } from './standing.js';
import type { Teams } from './teams.js';
import { Users } from './users.js';

const SIGN_UP_MS = 3600_000;
const SIGN_INS_PER_MINUTE = 60;

const expired = (): Refusal => new Refusal('invalid', 'That took too long. Sign in again.');

/** The Login page's transactions: from an address, by a mailed number or a ticket, to a session. */
export class SignIn {
  readonly handovers: Handovers;
  private readonly rate: RateLimit;

  constructor(
    private readonly context: AccountContext,
    private readonly confirmations: Confirmations,
    private readonly sessions: Sessions,
    private readonly teams: Teams,
    private readonly credentials: Credentials,
  ) {
    this.handovers = new Handovers(context);
    const refusal = 'You have signed in too often.';
    this.rate = new RateLimit(context.shared, {
      name: 'sign-in',
      most: SIGN_INS_PER_MINUTE,
      windowMs: 60_000,
      refusal,
    });
  }

  /**
   * Mails a number, alike whether or not the address has an account, and returns the ticket that it
   * goes with. A form sent twice has the same `nonce`, and so gets one ticket and one mail.
   */
  async requestNumber(loginName: string, nonce: string, client: Client): Promise<string> {
    const colon = loginName.indexOf(':');
    const email = parseEmail(loginName.slice(colon + 1).trim());
    const account =
      colon < 0 ? null : parseName(loginName.slice(0, colon).trim(), 'a team or host');
    const ticket = this.context.sign('sign-in', nonce, account ?? '', email);
    await this.context.locks.hold(`ticket:${sha256(ticket)}`, async () => {
      if (await this.confirmations.pending(ticket, 'c')) return;
      // Whether the name is a team's or a host's is looked up only once the address is proved.
      await this.confirmations.send(ticket, 'c', { email, team: account, host: null }, client.ip);
    });
    return ticket;
  }

  pending(ticket: string): Promise<AwaitedNumber | null> {
    return this.confirmations.awaited(ticket, 'c');
  }

  /** For a number that its browser has given up, so that a mail which still waits is not sent. */
  async withdraw(ticket: string): Promise<void> {
    if (!(await this.confirmations.pending(ticket, 'c'))) return;
    await this.context.locks.hold(`ticket:${sha256(ticket)}`, () =>
      this.confirmations.cancel(ticket),
    );
  }

  async confirm(ticket: string, number: string, client: Client): Promise<Entry> {
    const name = await this.confirmations.check(ticket, 'c', number);
    const uid = await this.userOf(name.email);
    if (uid) return this.enterConfirmed(uid, name, client);

    const entry = { ticket: randomId(), expires: new Date(Date.now() + SIGN_UP_MS) };
    const newcomer = { ...name, type: 'a', expires: entry.expires, tries: 0, link: null } as const;
    await this.context.store.tickets.put(sha256(entry.ticket), newcomer);
    return entry;
  }

  /** The confirmed address of a browser whose person has yet to make an account. */
  async newcomer(ticket: string): Promise<Ticket | null> {
    const found = await this.context.store.tickets.find(sha256(ticket));
    return found?.type === 'a' && !found.link ? found : null;
  }

  signUp(ticket: string, form: { uid: string } & Partial<Profile>, client: Client): Promise<Entry> {
    const { store, locks } = this.context;
    return locks.hold(`ticket:${sha256(ticket)}`, async () => {
      const name = await this.newcomer(ticket);
      if (!name) throw expired();
      // Another browser may have made the account meanwhile, or a crash may have left it half made.
      let uid = await this.userOf(name.email);
      if (!uid) {
        uid = (await store.emails.owner(name.email)) ?? parseName(form.uid.trim(), 'an account');
        await new Users(store).create({ ...form, uid, email: name.email, admin: false });
        await this.context.logAction(uid, { kind: 'user', name: uid }, 'create');
      }
      await store.tickets.remove(sha256(ticket));
      return this.enterConfirmed(uid, name, client);
    });
  }

  /** Spends an automatic ticket for a session and the next ticket; in `account`, if one is given. */
  withTicket(ticket: string, client: Client, account?: Name): Promise<Entry | null> {
    const { store, locks } = this.context;
    const hash = sha256(ticket);
    return locks.hold(`ticket:${hash}`, async () => {
      const found = await store.tickets.find(hash);
      if (!found) return this.handovers.repeat(ticket, client);
      const uid = found.type === 'a' && (await this.userOf(found.email));
      const browser =
        uid && found.link && (await store.credentials.browsersOf(uid).get(found.link));
      if (!browser || !found.link || (await this.confirmations.isBlocked(found.email))) return null;
      if (await this.isBlocked(uid)) return null;
      await this.rate.count(uid);
      if (!(await store.tickets.remove(hash))) return null;
      const name = account ? { email: found.email, team: account, host: null } : found;
      const entry = await this.enter(uid, name, client, {
        id: found.link,
        expires: found.expires,
        confirmed: false,
      });
      await this.handovers.offer(ticket, client, entry);
      return entry;
    });
  }

  /** Moves a browser to another of its user's accounts, without a new number. */
  async switchAccount(visit: Visit, ticket: string, name: string, client: Client): Promise<Entry> {
    const account = nameSchema.safeParse(name).data;
    if (!account || !(await standingOf(this.context.store, visit.actor.user, account))) {
      throw new Refusal('not-found', 'You have no such account.');
    }
    const entry = await this.withTicket(ticket, client, account);
    if (!entry) {
      const loginName = account === visit.actor.user ? '' : ` as ${account}:${visit.session.email}`;
      throw new Refusal(
        'invalid',
        `Your automatic sign-in has ended. Sign out, then sign in again${loginName}.`,
      );
    }
    if (account !== visit.actor.account) await this.teams.leave(visit);
    return entry;
  }

  /** Ends whatever this browser has: its session, its ticket, and its place in the list of browsers. */
  async signOut(
    visit: Visit | null,
    cookies: { sessionId?: string; ticket?: string },
  ): Promise<void> {
    const { store } = this.context;
    if (visit) {
      await this.teams.leave(visit);
      await this.credentials.removeBrowser(visit.actor.user, visit.session.browser);
    }
    const found = cookies.ticket && (await store.tickets.find(sha256(cookies.ticket)));
    const uid = found && found.type === 'a' && (await this.userOf(found.email));
    if (uid && found.link) await this.credentials.removeBrowser(uid, found.link);
    if (cookies.ticket) await store.tickets.remove(sha256(cookies.ticket));
    if (cookies.sessionId) await this.sessions.end(cookies.sessionId);
  }

  private async isBlocked(uid: Name): Promise<boolean> {
    return (await this.context.store.users.find(uid))?.blocked === true;
  }

  private async userOf(email: Email): Promise<Name | null> {
    const { emails, users } = this.context.store;
    const uid = await emails.owner(email);
    return uid && (await users.find(uid))?.emails.includes(email) ? uid : null;
  }

  private async enterConfirmed(uid: Name, name: LoginName, client: Client): Promise<Entry> {
    const { store, locks } = this.context;
    const { email } = name;
    // Told only to whoever has proved the address.
    if (await this.isBlocked(uid)) throw new Refusal('invalid', accountBlocked(uid));
    await this.teams.adoptInvitations(email, uid);
    const period = await locks.hold(`email:${email}`, async () => {
      const file = await store.emails.file(email);
      // An account made by the operator starts its first period at its first sign-in.
      const begun =
        (await store.accountLogs.hasLoggedIn({ kind: 'user', name: uid }, uid)) ||
        (await store.credentials.ipAddressesOf(uid).entries()).length > 0;
      const next = periodAfterConfirmation(
        begun && file?.form === 'regular' ? file : null,
        new Date(),
      );
      await store.emails.write(email, { ...next, form: 'regular', uid });
      return next;
    });
    return this.enter(uid, name, client, {
      id: randomId(),
      expires: endOf(period),
      confirmed: true,
    });
  }

  private async enter(
    uid: Name,
    name: LoginName,
    client: Client,
    browser: { id: string; expires: Date; confirmed: boolean },
  ): Promise<Entry> {
    const { store, locks } = this.context;
    const { email } = name;
    const typed = name.team ?? name.host ?? uid;
    const asked = (await store.users.spelling(typed)) ?? typed;
    const role = (await standingOf(store, uid, asked))?.role;
    const account = role ? asked : uid;

    const ticket = randomId();
    const { id, expires } = browser;
    const [team, host] = [role === 'member' ? account : null, role === 'guest' ? account : null];
    await store.tickets.put(sha256(ticket), {
      type: 'a',
      email,
      team,
      host,
      expires,
      tries: 0,
      link: id,
    });
    await locks.hold(`user:${uid}`, async () => {
      await this.credentials.noteSignIn(uid, {
        ...browser,
        ...client,
        email,
        ticketHash: sha256(ticket),
      });
      await store.accountLogs.addLogin({ kind: team ? 'team' : 'user', name: account }, uid, {
        email,
        ...client,
      });
    });
    if (team) await this.teams.arrive(team, uid);

    const sessionId = await this.sessions.start({
      email,
      account,
      user: uid,
      browser: id,
      ip: client.ip,
      startedAt: Date.now(),
    });
    const warning = role
      ? undefined
      : `You are not a member or guest of ${asked}, so you are signed in as ${uid}.`;
    return { ticket, expires, sessionId, warning };
  }
}
