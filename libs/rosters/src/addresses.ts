import { type Email, emailSchema } from '#libs/names';
import { tidy } from './cells.js';

/** Longer text is no address, and is not worth a pattern's time. */
const MAX_LENGTH = 500;
/** The site takes "ada@example", but in a class list that is a slip of the hand. */
const DELIVERABLE = /^(?!\.)(?!.*\.[.@]).*@.*\.[^.]{2,}$/;

/** The address that a cell holds, bare, as a link, or after a name; otherwise null. */
export function addressIn(cell: string): Email | null {
  if (cell.length > MAX_LENGTH || !cell.includes('@')) return null;
  const bare = (/^[^<>@]*<([^<>]*)>$/.exec(cell)?.[1] ?? cell)
    .replace(/^(["'])(.*)\1$/, '$2')
    .replace(/^ ?mailto: ?([^?]*).*$/i, '$1')
    .replace(/^'|[,;]$/g, '');
  const email = emailSchema.safeParse(bare).data;
  return email && DELIVERABLE.test(email) ? email : null;
}

export interface Mailbox {
  name: string;
  /** As it was written, and so perhaps no address at all. */
  address: string;
}

const wordsIn = (text: string): Mailbox[] =>
  (text.match(/[^\s,;]+/g) ?? []).map((address) => ({ name: '', address }));

/** Reads a line such as a mail's To: words, and "Name <address>", apart by commas or spaces. */
export function mailboxesIn(line: string): Mailbox[] {
  const parts = tidy(line)
    .replace(/^(to|cc|bcc): /i, '')
    .split(/<([^<>]*)>/);
  const found: Mailbox[] = [];
  for (let index = 0; index + 1 < parts.length; index += 2) {
    const [before = '', address = ''] = parts.slice(index, index + 2);
    // Bare addresses may come before the name, which may have a comma of its own.
    const at = before.lastIndexOf('@');
    const gap = at < 0 ? 0 : before.slice(at).search(/[\s,;]|$/) + at;
    const bare = wordsIn(before.slice(0, gap));
    const isEcho = addressIn(bare.at(-1)?.address ?? '') === addressIn(address);
    const name = before.slice(gap).replace(/^[\s,;"]+|(?<![\s,;"])[\s,;"]+$/g, '');
    found.push(...(isEcho ? bare.slice(0, -1) : bare), { name, address });
  }
  return found.concat(wordsIn(parts.at(-1) ?? ''));
}
