/* How CLICS writes IDs and times. */
import { sha256 } from '#libs/names';

export interface ClicsObject {
  id: string;
  [property: string]: unknown;
}

const ID_LENGTH = 36;
const HASH_LENGTH = 10;

export const FIRST_TO_SOLVE = 'first-to-solve-';
export const GROUP_WINNER = 'group-winner-';

/** The text itself where it fits. Only the others have a dot, so the two kinds never clash. */
export function clicsId(text: string, length = ID_LENGTH): string {
  if (text.length <= length && /^\w[\w-]*$/.test(text)) return text;
  const start = text.replace(/\W+/g, '_').slice(0, length - HASH_LENGTH - 1);
  return `${start || '_'}.${sha256(text).slice(0, HASH_LENGTH)}`;
}

/** These two leave room for the start of an award's ID. */
export const problemId = (name: string): string => clicsId(name, ID_LENGTH - FIRST_TO_SOLVE.length);
export const groupId = (name: string): string => clicsId(name, ID_LENGTH - GROUP_WINNER.length);

/** A submission's ID leaves three characters. */
export const judgementId = (submission: string, number: number): string =>
  `${submission}-${number.toString(36)}`;

/** Version 3 is the only Python that the judge has. */
export const languageId = (id: string): string => (id === 'python' ? 'python3' : id);

/** In UTC, so that gateways in different zones give the same text. */
export const timeOf = (ms: number): string => new Date(ms).toISOString();
