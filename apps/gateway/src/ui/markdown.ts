import { tex } from '@mdit/plugin-tex';
import katex from 'katex';
import MarkdownIt from 'markdown-it';

export interface RenderedMarkdown {
  html: string;
  /** The files beside the statement that it shows. */
  images: string[];
}

interface Surroundings {
  urlOf: (fileName: string) => string;
  images: string[];
}

const IMAGE = /^(?:\.\/)?([^/\\:]+\.(?:png|jpe?g|gif|webp|svg))$/i;

/** Raw HTML stays text, and KaTeX trusts no command that links or loads. */
const markdown = new MarkdownIt({ html: false, linkify: true }).use(tex, {
  render: (formula: string, displayMode: boolean) =>
    katex.renderToString(formula, {
      displayMode,
      throwOnError: false,
      strict: 'ignore',
      maxSize: 50,
    }),
});

markdown.renderer.rules.image = (tokens, index, _options, surroundings: Surroundings) => {
  const token = tokens[index];
  const alt = markdown.utils.escapeHtml(token?.content ?? '');
  const name = IMAGE.exec(markdown.normalizeLinkText(token?.attrGet('src') ?? ''))?.[1];
  if (!name) return alt;
  surroundings.images.push(name);
  return `<img src="${markdown.utils.escapeHtml(surroundings.urlOf(name))}" alt="${alt}">`;
};

/** The problem page has a title of its own, so there the statement's first heading is left out. */
export function renderMarkdown(
  text: string,
  urlOf: Surroundings['urlOf'],
  { keepTitle } = { keepTitle: false },
): RenderedMarkdown {
  const surroundings: Surroundings = { urlOf, images: [] };
  const html = markdown
    .render(keepTitle ? text : text.replace(/^\s*# .*/, ''), surroundings)
    .replace(/<(\/?)h1>/g, '<$1h2>')
    // The content security policy forbids style attributes; the page's script applies these.
    .replaceAll(' style="', ' data-style="')
    .replace(/<(pre|table)>/g, '<$1 tabindex="0">');
  return { html, images: surroundings.images };
}
