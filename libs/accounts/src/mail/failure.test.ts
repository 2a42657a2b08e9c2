import { expect, it } from 'vitest';
import { classify } from './failure.js';

const kindOf = (response, command = 'RCPT TO') => classify({ response, command }).kind;

it.each([
  '550 5.1.1 <a@example.edu>: Recipient address rejected: User unknown in local recipient table',
  '550 5.1.1 <a@example.edu>: Recipient address rejected: User unknown in relay recipient table',
  '550 5.1.2 <a@example.edu>: Recipient address rejected: Domain not found',
  '450 4.1.2 <a@exampel.edu>: Recipient address rejected: Domain not found',
  '501 5.1.3 Bad recipient address syntax',
  '550 5.1.6 <a@example.edu>: Recipient address rejected: User has moved to elsewhere',
  '550 5.1.10 RESOLVER.ADR.RecipientNotFound; Recipient not found by SMTP address lookup',
  '550-5.2.1 The email account that you tried to reach is inactive.\n550 5.2.1 For more, see our help',
  '552 5.2.2 Over quota',
  '550 5.4.1 Recipient address rejected: Access denied.',
  '504 5.5.2 <a@example>: Recipient address rejected: need fully-qualified address',
  '550 #5.1.0 Address rejected.',
  '550 5.0.0 <a@example.edu>... User unknown',
  '550 Unrouteable address',
  '550 No Such User Here',
  '550 Requested action not taken: mailbox unavailable',
  '550 sorry, no mailbox here by that name (#5.1.1)',
  '550 <relay.sender@spam.example>... User unknown',
])('blames the address for %j', (response) => expect(kindOf(response)).toBe('address'));

it.each([
  '554 5.7.1 <a@example.edu>: Relay access denied',
  '454 4.7.1 <a@example.edu>: Relay access denied',
  '554 5.7.1 <a@example.edu>: Recipient address rejected: Access denied',
  '550 5.1.0 <epm@example.edu>: Sender address rejected: User unknown in local recipient table',
  '550 5.1.1 <epm@example.edu>: Sender address rejected: undeliverable address',
  '450 4.1.8 <epm@localhost>: Sender address rejected: Domain not found',
  '450 4.7.25 Client host rejected: cannot find your hostname, [192.0.2.1]',
  '504 5.5.2 <judge>: Helo command rejected: need fully-qualified hostname',
  '553 5.1.8 <a@example.edu>... Domain of sender address epm@localhost does not exist',
  '501 5.1.7 Invalid address',
  '550 5.7.1 Unable to relay for a@example.edu',
  '550 5.7.1 Service unavailable; client [192.0.2.1] blocked using zen.spamhaus.org',
  '530 5.7.0 Authentication required',
  '554 5.3.5 Local configuration error',
  '503 5.5.1 Error: need MAIL command',
  '550 relay not permitted',
  '550-Verification failed for <epm@localhost>\n550-Unrouteable address\n550 Sender verify failed',
  "553 sorry, that domain isn't in my list of allowed rcpthosts (#5.7.1)",
  '550 Administrative prohibition',
])('blames the site for %j', (response) => expect(kindOf(response)).toBe('refusing'));

it.each([
  '450 4.2.0 <a@example.edu>: Recipient address rejected: Greylisted',
  '451 4.7.1 Service unavailable - try again later',
  '452 4.2.2 The email account that you tried to reach is over quota',
  '421 Too many connections',
])('takes %j to be passing', (response) => expect(kindOf(response)).toBe('deferring'));

it.each(['CONN', 'EHLO', 'AUTH PLAIN', 'MAIL FROM', 'DATA'])(
  'never blames the address for a refusal at %s',
  (command) => expect(kindOf('550 5.1.1 User unknown', command)).toBe('refusing'),
);
