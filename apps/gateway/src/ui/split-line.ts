import type { Place } from '#libs/scoring';
import type { Excerpt } from '#libs/text';

const TAB_STOP = 8;
/** So much of a line is kept before its wrong token, which must stay in sight on a phone. */
const LEAD_CHARACTERS = 40;

/** Where in `line` the scorer's column falls, or -1 past what was kept of it. */
function indexOfColumn(line: string, wanted: number): number {
  let [index, column] = [0, 1];
  for (const character of line) {
    if (column >= wanted && character !== '\r') return index;
    if (character === '\t') column += TAB_STOP - ((column - 1) % TAB_STOP);
    else if (character !== '\r') column++;
    index += character.length;
  }
  return -1;
}

/** A line cut into what comes before the place's token, the token, and the rest. */
export function splitAt(line: Excerpt['lines'][number], place: Place): [string, string, string] {
  if (place.token === null && !line.cut) return [line.text, '', ''];
  let [text, index] = [line.text, indexOfColumn(line.text, place.column)];
  if (index < 0 || place.token === null) [text, index] = [place.excerpt ?? '', place.excerptOffset];
  // A long token comes shortened, and one with a control character comes changed.
  const token = place.token ?? '';
  const length = text.startsWith(token, index)
    ? token.length
    : (/^\S*/.exec(text.slice(index))?.[0].length ?? 0);
  const before =
    index > LEAD_CHARACTERS
      ? `…${text.slice(index - LEAD_CHARACTERS, index)}`
      : text.slice(0, index);
  return [before, text.slice(index, index + length), text.slice(index + length)];
}
