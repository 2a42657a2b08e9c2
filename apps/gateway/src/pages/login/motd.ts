import sanitizeHtml from 'sanitize-html';
import { Refusal } from '#libs/errors';
import type { Store } from '#libs/store';
import { decodeText } from '#libs/text';

const RULES: sanitizeHtml.IOptions = {
  allowedTags:
    'p br hr a b strong i em u code pre blockquote ul ol li h2 h3 h4 table tr th td'.split(' '),
  allowedAttributes: { a: ['href'] },
  allowedSchemes: ['http', 'https', 'mailto'],
  nonTextTags: ['script', 'style', 'textarea', 'option', 'title'],
  transformTags: { h1: 'h2' },
};

/** Leaves nothing that runs, loads or asks for anything. */
export function sanitizeMessage(html: string): string {
  return sanitizeHtml(html, RULES).trim();
}

/** Empty where the file is not text: the sign-in page must open whatever it holds. */
export async function messageOfTheDay(store: Store): Promise<string> {
  const content = await store.admin.read('motd.html');
  try {
    return content ? sanitizeMessage(decodeText(content, 'motd.html').text) : '';
  } catch (error) {
    if (error instanceof Refusal) return '';
    throw error;
  }
}
