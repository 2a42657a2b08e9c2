import { Refusal } from '#libs/errors';
import { type LogLine, submitOf } from './log-line.js';

export const MAX_FILTER_LENGTH = 300;

const plain = (word: string): string => word.toLowerCase().replace(/^\(|\)$/g, '');

function wordsOf(line: LogLine): Set<string> {
  const { time, account, type, project, name, data } = line;
  const words = [time.slice(0, 10), account, type, project, name, submitOf(line)?.verdict];
  if (project && name) words.push(`${name}@${project}`);
  words.push(...data.flatMap((word) => word.split(';')));
  return new Set(words.flatMap((word) => (word ? plain(word) : [])));
}

/** Space is or, & is and, -word is not. Whole words match, in any letter case. */
export function parseFilter(text: string): (line: LogLine) => boolean {
  if (text.length > MAX_FILTER_LENGTH)
    throw new Refusal('invalid', `A filter may have ${MAX_FILTER_LENGTH} characters at most.`);
  const terms = (text.replace(/\s*&\s*/g, '&').match(/\S+/g) ?? []).map((term) =>
    term.split('&').map((factor) => {
      const wanted = !factor.startsWith('-');
      const word = plain(wanted ? factor : factor.slice(1));
      if (word) return { word, wanted };
      throw new Refusal(
        'invalid',
        `The filter lacks a word in "${term}": & joins two words, and - goes straight before one.`,
      );
    }),
  );
  if (terms.length === 0) return () => true;
  return (line) => {
    const words = wordsOf(line);
    return terms.some((term) => term.every(({ word, wanted }) => words.has(word) === wanted));
  };
}
