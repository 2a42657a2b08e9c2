import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '#libs/sandbox';
import { renderMarkdown } from '../../ui/markdown.js';

export const TITLES = { help: 'Help', guide: 'Guide', downloads: 'Downloads' };
export type ArticleName = keyof typeof TITLES;

export interface Article {
  name: ArticleName;
  introduction: string;
  sections: { id: string; title: string; html: string }[];
}

const htmlOf = (markdown: string): string => renderMarkdown(markdown, () => null).html;

/** From setup/help, where each "##" heading starts a section. */
export async function readArticle(name: ArticleName): Promise<Article> {
  const text = await readFile(join(PACKAGE_ROOT, 'setup', 'help', `${name}.md`), 'utf8');
  const [introduction = '', ...parts] = text.split(/^## /m);
  const sections = parts.map((part) => {
    const title = part.slice(0, part.indexOf('\n'));
    const id = title.toLowerCase().replace(/\W+/g, '-');
    return { id, title, html: htmlOf(part.slice(title.length)) };
  });
  return { name, introduction: htmlOf(introduction), sections };
}
