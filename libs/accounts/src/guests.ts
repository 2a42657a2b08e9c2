import { Refusal } from '#libs/errors';
import { type Name, parseName } from '#libs/names';
import type { UserInfo } from '#libs/store';
import type { AccountContext } from './context.js';
import { userNamed } from './users.js';

/** Users who may look at another user's work, and change none of it. */
export class Guests {
  constructor(private readonly context: AccountContext) {}

  get maxGuests(): number {
    return this.context.settings.EPM_MAX_GUESTS;
  }

  /** The users who have made `uid` their guest. */
  async hostsOf(uid: Name): Promise<Name[]> {
    const { users } = this.context.store;
    const hosts = await Promise.all(
      (await users.ties(uid, 'guest')).map((host) => users.find(host)),
    );
    return hosts.flatMap((host) => (host?.guests.includes(uid) ? host.uid : []));
  }

  async add(host: Name, guestName: string): Promise<Name> {
    const { uid: guest } = await userNamed(this.context.store, guestName);
    if (guest === host) throw new Refusal('invalid', 'You cannot be your own guest.');
    await this.change(host, guest, true, ({ guests }) => {
      if (guests.includes(guest)) throw new Refusal('invalid', `${guest} is your guest already.`);
      if (guests.length < this.maxGuests) return [...guests, guest];
      throw new Refusal(
        'invalid',
        `You have as many guests as a user may: ${this.maxGuests}. Remove one first.`,
      );
    });
    return guest;
  }

  remove(host: Name, guestName: string): Promise<void> {
    const guest = parseName(guestName, 'a guest');
    return this.change(host, guest, false, ({ guests }) => {
      if (guests.includes(guest)) return guests.filter((kept) => kept !== guest);
      throw new Refusal('invalid', `${guest} is not your guest.`);
    });
  }

  private change(
    host: Name,
    guest: Name,
    active: boolean,
    guestsAfter: (user: UserInfo) => Name[],
  ): Promise<void> {
    const { context } = this;
    return context.editUser(host, [active ? 'add-guest' : 'remove-guest', guest], async (user) => {
      const guests = guestsAfter(user);
      await context.setTie(guest, 'guest', host, active);
      await context.store.accountLogs.setActive({ kind: 'user', name: host }, guest, active);
      return { ...user, guests };
    });
  }
}
