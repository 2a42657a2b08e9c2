import { Refusal } from '#libs/errors';
import { type Name, randomId, sha256 } from '#libs/names';
import type { AccountContext } from './context.js';

/** A new site's administrator is whoever can read its console, not whoever arrives first. */
export class FirstAdministrator {
  constructor(private readonly context: AccountContext) {}

  /** Null once the site has an administrator. */
  async issueKey(): Promise<string | null> {
    const { admin } = this.context.store;
    if (await admin.firstAdministrator()) return null;
    const key = randomId();
    await admin.addSetupKey(sha256(key));
    return key;
  }

  /** Refuses a key that is wrong or used. `person` may finish a claim that a crash cut short. */
  async check(key: string, person: { uid: Name; admin: boolean }): Promise<void> {
    const { admin } = this.context.store;
    const first = await admin.firstAdministrator();
    const isOpen = first === null || (first === person.uid && !person.admin);
    if (!isOpen || !(await admin.hasSetupKey(sha256(key)))) throw spent();
  }

  async claim(key: string, person: { uid: Name; admin: boolean }): Promise<void> {
    const { admin } = this.context.store;
    await this.check(key, person);
    if (!(await admin.claimFirstAdministrator(person.uid))) throw spent();
    await this.context.editUser(person.uid, ['administrator'], (user) => ({
      ...user,
      admin: true,
    }));
    await admin.removeSetupKeys();
  }
}

function spent(): Refusal {
  return new Refusal('not-found', 'This link is wrong, or has been used.');
}
