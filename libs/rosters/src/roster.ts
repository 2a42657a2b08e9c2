import { Refusal } from '#libs/errors';
import type { Email } from '#libs/names';

export const MAX_ROWS = 50_000;

/** `number` is the one that a spreadsheet shows beside it. */
export interface Row {
  number: number;
  cells: string[];
  /** Why its cells cannot be trusted. */
  fault?: string;
}

export type Column = [header: string, cell: string];

export interface Student {
  row: number;
  /** With the given name first; empty where the list gives none. */
  name: string;
  email: Email;
  section: string;
  /** The cells that identify the student, in the list's order. */
  columns: Column[];
}

export interface Remark {
  row: number;
  text: string;
}

export interface Roster {
  students: Student[];
  /** Rows that seem to hold a student, but give none. */
  faults: Remark[];
  /** What was assumed or passed over. */
  notes: string[];
}

export const unreadable = (message: string): Refusal => new Refusal('invalid', message);

export const tooManyRows = (fileName: string): Refusal =>
  new Refusal('too-large', `${fileName} has more than 50,000 rows. Split it into smaller lists.`);
