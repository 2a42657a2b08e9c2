import type { Font } from '../model.js';

/** Every viewer has these, so none is embedded. */
const FACES = {
  serif: { name: 'Times', plain: '-Roman', slant: 'Italic' },
  'sans-serif': { name: 'Helvetica', plain: '', slant: 'Oblique' },
  monospace: { name: 'Courier', plain: '', slant: 'Oblique' },
};

/** All but Windows-1252, which is what the standard fonts hold. */
const MISSING = /[^ -~¡-ÿ€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/gu;

export function faceOf({ family, bold, italic }: Font): string {
  const { name, plain, slant } = FACES[family];
  const style = (bold ? 'Bold' : '') + (italic ? slant : '');
  return name + (style ? `-${style}` : plain);
}

/** pdfkit would write any other character's code as two unrelated letters. */
export function showable(text: string): string {
  return text
    .normalize()
    .replace(/\s/g, ' ')
    .replace(/\p{Default_Ignorable_Code_Point}/gu, '')
    .replaceAll('\u2212', '–')
    .replace(MISSING, '?');
}
