const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export const escapeHtml = (value: string): string =>
  value.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? character);

export type Attributes = Record<string, string | number | false | undefined>;

/** Every tag is made here, so that no attribute goes unescaped. Without `html`, it has no end tag. */
export function tag(name: string, attributes: Attributes, html?: string): string {
  const written = Object.entries(attributes)
    .map(([key, value]) => (value || value === 0 ? ` ${key}="${escapeHtml(String(value))}"` : ''))
    .join('');
  return html === undefined ? `<${name}${written}>` : `<${name}${written}>${html}</${name}>`;
}

/** Where a statement wants samples. They stand only between its outermost blocks. */
export const SAMPLE_MARKS = { next: '<!--next sample-->', rest: '<!--remaining samples-->' };
