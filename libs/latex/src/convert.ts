import { Converter, type Surroundings } from './converter.js';
import { lex } from './lexer.js';
import { htmlOf } from './pieces.js';
import { VOCABULARY } from './vocabulary/index.js';

/**
 * A statement, or a whole document, as HTML that is safe to show. No TeX runs: what is not
 * understood is shown as text. Sizes are in `data-style` attributes, for the page to apply.
 */
export function latexToHtml(source: string, surroundings: Surroundings): string {
  const tex = new Converter(VOCABULARY, surroundings);
  const pieces = tex.collect(() => tex.render(lex(source)));
  return tex.references.finish(htmlOf(pieces, 'document'));
}
