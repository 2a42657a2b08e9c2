import type { Layout, Row } from '../model.js';
import type { Budget } from './budget.js';
import { readFont } from './styles.js';
import type { Words } from './words.js';

/** Reads a command of a title, head or foot; undefined if it is some other. */
export function readRow(command: string, words: Words, layout: Layout): Row | undefined {
  if (command === 'space') return { height: words.length('SPACE') };
  if (command !== 'text') return undefined;
  const font = readFont(words, layout);
  const [first = '', ...others] = words.text().split('\\');
  const last = others.pop();
  const parts =
    last === undefined
      ? { left: '', centre: first, right: '' }
      : { left: first, centre: others.join('\\'), right: last };
  return { height: font.lineHeight, text: { font, ...parts } };
}

export function spendOnText({ text }: Row, budget: Budget): void {
  if (text) budget.spend('characters of text', (text.left + text.centre + text.right).length);
}
