import type { SharedState } from '#libs/jobs';
import type { Settings } from '#libs/runtime';
import type { Store } from '#libs/store';
import { Confirmations } from './confirmations.js';
import { AccountContext } from './context.js';
import { Credentials } from './credentials.js';
import { FirstAdministrator } from './first-administrator.js';
import { Guests } from './guests.js';
import type { Mailer } from './mail/mailer.js';
import { Profiles } from './profiles.js';
import { Sessions } from './sessions.js';
import { SignIn } from './sign-in.js';
import { Teams } from './teams.js';

/** The services behind the pages of accounts, wired together. */
export class Accounts {
  readonly sessions: Sessions;
  readonly signIn: SignIn;
  readonly profiles: Profiles;
  readonly guests: Guests;
  readonly teams: Teams;
  readonly credentials: Credentials;
  readonly firstAdministrator: FirstAdministrator;

  private constructor(context: AccountContext) {
    const confirmations = new Confirmations(context);
    this.sessions = new Sessions(context);
    this.guests = new Guests(context);
    this.teams = new Teams(context);
    this.credentials = new Credentials(context);
    this.firstAdministrator = new FirstAdministrator(context);
    this.profiles = new Profiles(context, confirmations, this.teams, this.credentials);
    this.signIn = new SignIn(context, confirmations, this.sessions, this.teams, this.credentials);
  }

  static async open(
    store: Store,
    shared: SharedState,
    settings: Settings,
    mailer: Mailer,
  ): Promise<Accounts> {
    return new Accounts(
      new AccountContext(store, shared, settings, mailer, await store.admin.secret()),
    );
  }
}
