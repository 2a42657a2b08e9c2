import { tex } from '@mdit/plugin-tex';
import MarkdownIt, { type PluginSimple } from 'markdown-it';
import footnotes from 'markdown-it-footnote';
import { Formulas, SAMPLE_MARKS } from '#libs/latex';

export interface RenderedMarkdown {
  html: string;
}

interface Surroundings {
  /** Null for a file that may not be shown. */
  urlOf: (path: string) => string | null;
  formulas: Formulas;
}

const IMAGE = /^(?:\.\/)?([^/\\:][^\\:]*\.(?:png|jpe?g|gif|webp|svg))$/i;
const SAMPLES = /^\{\{(nextsample|remainingsamples)\}\}[ \t]*$/;
/** The footnote plugin takes quadratic time over a run of these. */
const ENDLESS_FOOTNOTE = /\[\^[^\] \n]{100}/;

/** Its types are written against the CommonJS build of markdown-it. */
const withFootnotes = footnotes as unknown as PluginSimple;

/** Raw HTML stays text. */
const markdown = new MarkdownIt({ html: false, linkify: true }).use(withFootnotes).use(tex, {
  render: (formula: string, display: boolean, { formulas }: Surroundings) =>
    formulas.fromSource(formula, display),
});

// Not in CommonMark's usual extensions, and a^[1] is ordinary text in a statement.
markdown.disable('footnote_inline');

markdown.renderer.rules.image = (tokens, index, _options, { urlOf }: Surroundings) => {
  const token = tokens[index];
  const alt = markdown.utils.escapeHtml(token?.content ?? '');
  const path = IMAGE.exec(markdown.normalizeLinkText(token?.attrGet('src') ?? ''))?.[1];
  const url = path && urlOf(path);
  return url ? `<img src="${markdown.utils.escapeHtml(url)}" alt="${alt}">` : alt;
};

markdown.block.ruler.before(
  'paragraph',
  'samples',
  (state, line, _end, isOnlyAsked) => {
    const name = SAMPLES.exec(state.getLines(line, line + 1, 0, false))?.[1];
    if (!name || state.level > 0) return false;
    if (isOnlyAsked) return true;
    state.push('html_block', '', 0).content = SAMPLE_MARKS[name === 'nextsample' ? 'next' : 'rest'];
    state.line = line + 1;
    return true;
  },
  { alt: ['paragraph'] },
);

/** The problem page has a title of its own, so there the statement's first heading is left out. */
export function renderMarkdown(
  text: string,
  urlOf: Surroundings['urlOf'],
  { keepTitle } = { keepTitle: false },
): RenderedMarkdown {
  const surroundings: Surroundings = { urlOf, formulas: new Formulas() };
  markdown[ENDLESS_FOOTNOTE.test(text) ? 'disable' : 'enable']('footnote_ref');
  const html = markdown
    .render(keepTitle ? text : text.replace(/^\s*# .*/, ''), surroundings)
    .replace(/<(\/?)h1>/g, '<$1h2>')
    // The content security policy forbids style attributes; the page's script applies these.
    .replace(/<(t[hd]) style="/g, '<$1 data-style="')
    .replace(/<(pre|table)>/g, '<$1 tabindex="0">');
  return { html };
}
