import { stripVTControlCharacters } from 'node:util';
import { unreadable } from './roster.js';

const QUOTED_LENGTH = 60;
/** Tidying takes many times a cell's length in memory. */
const MAX_LENGTH = 2 ** 20;
/** ASCII without a space or a quotation mark, as most cells are. */
const PLAIN = /^[!#-~]*$/;

/** As it looks in a spreadsheet: one line, without what is invisible, and with accents composed. */
export function tidy(cell: string): string {
  if (cell.length > MAX_LENGTH)
    throw unreadable(
      `The cell ${quoted(tidy(cell.slice(0, 1000)))} has over a million characters.`,
    );
  if (PLAIN.test(cell)) return cell;
  const text = (cell.includes('\x1b') ? stripVTControlCharacters(cell) : cell)
    .replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, '')
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim()
    .normalize('NFC');
  // Exports write ="0041" to keep Excel from dropping the zeros.
  return /^="([^"]*)"$/.exec(text)?.[1] ?? text;
}

export function quoted(cell: string): string {
  return `"${cell.length > QUOTED_LENGTH ? `${cell.slice(0, QUOTED_LENGTH)}…` : cell}"`;
}

const SUFFIX = /^(jr|sr|ii|iii|iv|ph\.?d|m\.?d)\.?$/i;

/** "Alder, Zoë" is "Zoë Alder", and "Birch, Jr., Max" is "Max Birch Jr.". */
export function givenNameFirst(name: string): string {
  const [last = '', ...rest] = name.split(/ ?[,，] ?/).filter(Boolean);
  const suffixes = rest.filter((part) => SUFFIX.test(part));
  return [...rest.filter((part) => !suffixes.includes(part)), last, ...suffixes].join(' ');
}

/** Undoes the curling of an apostrophe as it is typed. */
export const straight = (text: string): string => text.replaceAll('\u2019', "'");

export const isFilled = (cell: string): boolean => cell !== '';
export const hasAt = (cell: string): boolean => cell.includes('@');
