import { Refusal } from '#libs/errors';
import { formatTime, type Name, nameSchema, parseName, parseTime } from '#libs/names';
import { decodeText, printable } from '#libs/text';

const MAX_FILE_BYTES = 1024 * 1024;
const MAX_ENTRIES = 1000;
export const MAX_DESCRIPTION_LENGTH = 10_000;

/** Names a problem or a list: a project's, or the account's own. */
export interface Ref {
  project: Name | null;
  name: Name;
}

export interface Line extends Ref {
  /** When it was added. */
  time: string;
}

/** A .list file. Favourites have the same form, with lists in place of problems. */
export interface ListFile {
  lines: Line[];
  description: string;
}

export const refText = ({ project, name }: Ref): string => (project ? `${name}@${project}` : name);

/** Reads NAME or NAME@PROJECT. */
export function parseRef(text: string): Ref | null {
  const [name, project, ...rest] = text.split('@').map((part) => nameSchema.safeParse(part).data);
  if (!name || rest.length > 0 || (text.includes('@') && !project)) return null;
  return { project: project ?? null, name };
}

export function newLine({ project, name }: Ref): Line {
  return { time: formatTime(new Date()), project, name };
}

/** The first of each. */
export function distinct(lines: readonly Line[]): Line[] {
  const seen = new Set<string>();
  return lines.filter((line) => !seen.has(refText(line)) && seen.add(refText(line)));
}

export function checkLength(lines: readonly Line[], what: string): void {
  if (lines.length <= MAX_ENTRIES) return;
  throw new Refusal('too-large', `${what} may have ${MAX_ENTRIES} entries at most.`);
}

export function parseDescription(text: string, what = 'A description'): string {
  const rows = printable(text)
    .split('\n')
    .map((row) => row.trimEnd());
  const description = rows.join('\n').replace(/^\n+/, '').trimEnd();
  if (description.length <= MAX_DESCRIPTION_LENGTH) return description;
  throw new Refusal('too-large', `${what} may have ${MAX_DESCRIPTION_LENGTH} characters at most.`);
}

const ENTRY_START = /^\s*\d{4}-\d\d-\d\dT/;

function parseLine(text: string, where: string): Line {
  const [timeText = '', project = '', name, ...rest] = text.trim().split(/\s+/);
  const time = ENTRY_START.test(timeText) && parseTime(timeText);
  if (!time || !name || rest.length > 0) {
    throw new Refusal(
      'invalid',
      `${where}: expected TIME PROJECT PROBLEM, or a blank line before the description.`,
    );
  }
  return {
    time: formatTime(time),
    project: project === '-' ? null : parseName(project, `a project (${where})`),
    name: parseName(name, `a problem (${where})`),
  };
}

export function parseList(content: Uint8Array, fileName: string): ListFile {
  if (content.length > MAX_FILE_BYTES)
    throw new Refusal(
      'too-large',
      `${fileName} is too large for a list: it may have 1 MiB at most.`,
    );
  const rows = decodeText(content, fileName).text.split('\n');
  const first = rows.findIndex((row) => row.trim() !== '');
  // Blank lines at the top end an empty list, unless entries follow them.
  const start = ENTRY_START.test(rows[first] ?? '') ? first : 0;
  const blank = rows.findIndex((row, index) => index >= start && row.trim() === '');
  const end = blank < 0 ? rows.length : blank;
  const lines = rows
    .slice(start, end)
    .map((row, index) => parseLine(row, `${fileName}:${start + index + 1}`));
  const description = rows.slice(end).join('\n');
  return {
    lines: distinct(lines),
    description: parseDescription(description, `The description in ${fileName}`),
  };
}

export function formatList({ lines, description }: ListFile): string {
  const rows = lines.map(({ time, project, name }) => `${time} ${project ?? '-'} ${name}\n`);
  if (!description) return rows.join('');
  // The backslash is Markdown's escape. Without it, such a description would be read as entries.
  const text = ENTRY_START.test(description) ? description.replace('-', '\\-') : description;
  return `${rows.join('')}\n${text}\n`;
}
