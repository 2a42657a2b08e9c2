/*
 * Whose fault it is that a mail was not taken. The step that failed does not tell: Postfix, like
 * Exim, holds back its refusal of a client, a sender or a relay until RCPT TO (smtpd_delay_reject).
 * So an address is blamed only on evidence, and whatever is not understood goes to administrators.
 */
import { z } from 'zod';
import { messageOf } from '#libs/errors';
import type { MailTrouble } from '#libs/store';

export interface Failure {
  kind: 'address' | MailTrouble['kind'];
  cause: string;
  /** False where the server failed before it heard of this mail, so that any other would fail too. */
  isOfThisMail: boolean;
}

/** What nodemailer adds to an error. */
const errorSchema = z
  .object({ code: z.string(), originalCode: z.string(), command: z.string(), response: z.string() })
  .partial()
  .catch({});

/** These hold whatever their code: Postfix gives them as 4.7.1, 4.1.8, 5.1.0 and 5.5.2 too. */
const SITE_REFUSALS =
  /sender address rejected|relay access denied|client host rejected|helo command rejected/i;
/** Of RFC 3463 and RFC 7505. 5.1.7 and 5.1.8 are about the sender, and 5.1.0 may be about either. */
const ADDRESS_CODES = /^5\.(1\.(1|2|3|4|6|10)|2\.\d+)$/;
const VAGUE_CODES = /^5\.[01]\.0$/;
/** Exchange Online's unknown user and Postfix's "ada@example", under codes that are otherwise the site's. */
const MISCODED_ADDRESSES =
  /^(5\.4\.1 .*recipient address rejected: access denied|5\.5\.2 .*recipient address rejected: need fully-qualified)/i;

/** For an answer with no telling code. These win: Exim calls a bad sender "Unrouteable address" too. */
const SITE_WORDS =
  /\bsender\b|\bfrom address|verification failed|\brelay(?! recipient table)|rcpthosts|\bauth|\bspam|\b(black|block) ?list|\bblocked\b|\bpolicy\b/i;
const ADDRESS_WORDS = [
  /\bunroute?able (address|mail domain|domain)/i,
  /\b(unknown|invalid|bad|no such) (local )?(user|recipient|mailbox|address|domain|local.part)/i,
  /\b(user|recipient|mailbox|address|account|domain) (is )?(unknown|not found|does ?n[o']t exist|disabled)/i,
  /\bmailbox (is )?(full|unavailable|name not allowed)|\bno mailbox\b|\bover quota\b|\bhost unknown\b/i,
  /#5\.1\.0 address rejected/i,
];

const TLS_FAULTS = /CERT|SSL|TLS|UNABLE_TO_VERIFY/;
const SETTING_FAULTS = ['EAUTH', 'ENOAUTH', 'EOAUTH2', 'ETLS', 'EREQUIRETLS', 'EENVELOPE'];

function kindOfAnswer(answer: string, command?: string): Failure['kind'] {
  // An answer repeats the address, which is the user's to choose and may hold any of the words.
  const words = answer.replace(/^\d{3}[ -]/gm, '').replace(/\S*@\S*/g, '');
  if (SITE_REFUSALS.test(words)) return 'refusing';
  // Postfix's usual answer to a mistyped domain.
  if (command === 'RCPT TO' && words.startsWith('4.1.2 ')) return 'address';
  if (answer.startsWith('4')) return 'deferring';
  if (command !== 'RCPT TO') return 'refusing';

  const code = /^5\.\d{1,3}\.\d{1,3}\b/.exec(words)?.[0] ?? /\(#(5\.\d+\.\d+)\)/.exec(words)?.[1];
  const isAddress =
    code && !VAGUE_CODES.test(code)
      ? ADDRESS_CODES.test(code) || MISCODED_ADDRESSES.test(words)
      : !SITE_WORDS.test(words) && ADDRESS_WORDS.some((pattern) => pattern.test(words));
  return isAddress ? 'address' : 'refusing';
}

/** Takes what nodemailer threw. */
export function classify(error: unknown): Failure {
  const { code = '', originalCode = '', command, response = '' } = errorSchema.parse(error);
  const isOfThisMail = command === 'RCPT TO' || command === 'DATA';
  if (/^[45]\d\d\b/.test(response))
    return { kind: kindOfAnswer(response, command), cause: response, isOfThisMail };

  const cause = messageOf(error);
  if (TLS_FAULTS.test(originalCode))
    return { kind: 'refusing', cause: `TLS failed: ${cause}`, isOfThisMail };
  return { kind: SETTING_FAULTS.includes(code) ? 'refusing' : 'unreachable', cause, isOfThisMail };
}
