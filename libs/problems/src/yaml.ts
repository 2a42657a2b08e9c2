import { isAlias, isCollection, isMap, isNode, isPair, isScalar } from 'yaml';
import { CST, Lexer, LineCounter, parseDocument, Parser } from 'yaml';

const MAX_DEPTH = 50;
const MAX_ALIASES = 500;
const MAX_ALIASED_CHARACTERS = 100_000;

export interface ParsedYaml {
  value: unknown;
  /** Given twice in one map. The last counts, as it does for other judges. */
  repeatedKeys: string[];
}

/** Text copied from a web page has no-break spaces, which YAML takes for a part of a key. */
function withPlainSpaces(text: string): string {
  return text.replace(/(?:^|[:,-])[ \u00a0]+/gm, (gap) => gap.replaceAll('\u00a0', ' '));
}

/** The library recurses until the stack is full, and V8 aborts if it compiles a pattern just then. */
function checkDepth(text: string): void {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(text)) {
    Array.from(parser.next(lexeme));
    if (parser.stack.filter(CST.isCollection).length > MAX_DEPTH)
      throw new Error(`it nests over ${MAX_DEPTH} levels deep`);
  }
}

/** Bounds what aliases stand for. The library's own guard counts nothing for an empty list. */
class Survey {
  readonly repeatedKeys = new Set<string>();
  private readonly anchors = new Map<string, number>();
  private aliases = 0;
  private aliased = 0;

  /** About as many characters as the node would take with its aliases written out. */
  sizeOf(node: unknown): number {
    if (isPair(node)) return this.sizeOf(node.key) + this.sizeOf(node.value);
    if (isAlias(node)) return this.follow(node.source);
    if (!isNode(node)) return 0;
    if (isMap(node)) this.noteKeys(node.items.map(({ key }) => key));
    // An alias within its own anchor never ends.
    if (node.anchor) this.anchors.set(node.anchor, Infinity);
    let size = 1 + (isScalar(node) ? String(node.value).length : 0);
    if (isCollection(node)) for (const item of node.items) size += this.sizeOf(item);
    if (node.anchor) this.anchors.set(node.anchor, size);
    return size;
  }

  private follow(anchor: string): number {
    const size = this.anchors.get(anchor) ?? 0;
    if (++this.aliases > MAX_ALIASES) throw new Error(`it has over ${MAX_ALIASES} aliases`);
    if ((this.aliased += size) > MAX_ALIASED_CHARACTERS)
      throw new Error(`its aliases stand for over ${MAX_ALIASED_CHARACTERS} characters`);
    return size;
  }

  private noteKeys(keys: unknown[]): void {
    const seen = new Set<string>();
    for (const key of keys) {
      if (!isScalar(key) || typeof key.value !== 'string' || key.value === '<<') continue;
      if (seen.has(key.value)) this.repeatedKeys.add(key.value);
      seen.add(key.value);
    }
  }
}

/** Reads YAML from anyone in bounded time. Under `failsafe` every scalar is text. Throws the cause. */
export function parseYaml(written: string, schema: 'core' | 'failsafe'): ParsedYaml {
  const text = withPlainSpaces(written);
  checkDepth(text);
  const lineCounter = new LineCounter();
  const options = { schema, lineCounter, merge: true, uniqueKeys: false, prettyErrors: false };
  const document = parseDocument(text, { ...options, logLevel: 'error' });
  const [error] = document.errors;
  if (error) {
    const cause = error.code === 'MULTIPLE_DOCS' ? '--- begins a second document' : error.message;
    throw new Error(`line ${lineCounter.linePos(error.pos[0]).line}: ${cause}`);
  }
  const survey = new Survey();
  survey.sizeOf(document.contents);
  return { value: document.toJS({ maxAliasCount: -1 }), repeatedKeys: [...survey.repeatedKeys] };
}
