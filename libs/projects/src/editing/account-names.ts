import { Refusal } from '#libs/errors';
import { emailSchema, type Name, nameSchema } from '#libs/names';
import type { Store } from '#libs/store';

/** "Name <address>". A bare name starts only after a mark, or a long text would take minutes. */
const MAILBOX = /(?:"[^"\n]*" *|(?<![^,;<>\n"])[^,;<>\n"]*)<([^<>\s]+)>/g;

const UNKNOWN_SHOWN = 10;

async function find(store: Store, word: string): Promise<Name | null> {
  const [name, email] = [nameSchema.safeParse(word).data, emailSchema.safeParse(word).data];
  if (name) return store.users.spelling(name);
  return email ? store.emails.owner(email) : null;
}

/**
 * Reads names, in any letter case, or addresses, as they are pasted from a list or a mail's header.
 * A name that nobody has is refused, since a stranger could take it; `known` ones pass as they are.
 */
export async function accountsNamed(
  store: Store,
  text: string,
  known: readonly Name[] = [],
): Promise<Name[]> {
  const words = text.replace(MAILBOX, ' $1 ').match(/[^\s,;]+/g) ?? [];
  const [accounts, unknown, kept] = [new Set<Name>(), [] as string[], new Set<string>(known)];
  for (const word of new Set(words)) {
    const account = kept.has(word) ? (word as Name) : await find(store, word);
    if (account) accounts.add(account);
    else unknown.push(word);
  }
  if (unknown.length === 0) return [...accounts];
  const more = unknown.length > UNKNOWN_SHOWN ? ` and ${unknown.length - UNKNOWN_SHOWN} more` : '';
  throw new Refusal(
    'invalid',
    `No account has the name or address ${unknown.slice(0, UNKNOWN_SHOWN).join(', ')}${more}. Nothing was changed.`,
  );
}

export async function accountNamed(store: Store, text: string): Promise<Name> {
  const [account, other] = await accountsNamed(store, text);
  if (account && !other) return account;
  throw new Refusal('invalid', 'Name one account. For several, make a group.');
}
