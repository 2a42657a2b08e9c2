import type { Participant } from '#libs/store';

const MAX_SEARCH_LENGTH = 200;

const folded = (text: string): string =>
  text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();

/** Whether each word is in a name, address, account or ID, whatever its case and accents. */
export function searchFor(search = ''): (participant: Participant) => boolean {
  const words = folded(search.slice(0, MAX_SEARCH_LENGTH)).match(/[^\s,]+/g);
  if (!words) return () => true;
  return ({ name, email, account, columns }) => {
    const text = folded([name, email, account, ...columns.map(([, cell]) => cell)].join(' '));
    return words.every((word) => text.includes(word));
  };
}
