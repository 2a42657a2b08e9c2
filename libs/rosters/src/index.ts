export { addressIn, mailboxesIn } from './addresses.js';
export { givenNameFirst } from './cells.js';
export { isIdHeader } from './headers.js';
export { MAX_ROSTER_BYTES, readRoster, rosterTooLarge } from './read-roster.js';
export type { Column, Remark, Roster, Student } from './roster.js';
