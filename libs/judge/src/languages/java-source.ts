/** Comments and literals come first, so that nothing inside them is taken for code. */
const TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|"""(?:\\[^]|[^\\])*?(?:"""|$)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?|[\p{L}\p{N}\p{M}_$]+|[{}()]/gu;

const TYPE_KEYWORDS = new Set(['class', 'interface', 'enum', 'record']);
const MAX_NAME_BYTES = 200;

/** The name of a source's public top-level class, interface, enum or record. */
export function publicTypeOf(text: string): string | undefined {
  let depth = 0;
  let isPublic = false;
  let previous = '';
  for (const [token] of text.matchAll(TOKEN)) {
    if (token === '{' || token === '(') depth++;
    else if (token === '}' || token === ')') depth--;
    else if (depth === 0 && !/^["'/]/.test(token)) {
      if (isPublic && TYPE_KEYWORDS.has(previous)) {
        return Buffer.byteLength(token) <= MAX_NAME_BYTES ? token : undefined;
      }
      isPublic ||= token === 'public';
      previous = token;
    }
  }
  return undefined;
}
