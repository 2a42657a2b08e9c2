import { quote } from '#libs/text';
import type { Margins, Settings } from '../model.js';
import { COLOURS } from './colours.js';
import type { Words } from './words.js';

/** One, two or four lengths, in the order of CSS. */
export function readMargins(words: Words): Margins {
  const top = words.length('a margin');
  const right = words.hasMore() ? words.length('a margin') : top;
  if (!words.hasMore()) return { top, right, bottom: top, left: right };
  return { top, right, bottom: words.length('BOTTOM'), left: words.length('LEFT') };
}

/** Obeys a command that layouts and pages share; false if it is some other. */
export function readSetting(command: string, words: Words, settings: Settings): boolean {
  switch (command) {
    case 'background': {
      const colour = words.take('COLOR');
      if (!COLOURS.has(colour)) words.fail(`${quote(colour)} is not the name of a colour`);
      settings.background = colour;
      return true;
    }
    case 'margins':
      settings.margins = readMargins(words);
      return true;
    case 'bounds':
      settings.bounds = { from: words.point('LLX', 'LLY'), to: words.point('URX', 'URY') };
      return true;
    case 'scale':
      settings.scale = words.takeIf((word) => /^nan$/i.test(word))
        ? undefined
        : words.number('S', 1e-11, 1000);
      return true;
    default:
      return false;
  }
}
