import { command, group, type Node, text } from './nodes.js';

type Token = Node | '{' | '}';

/** Deeper braces are dropped, and what they hold is kept. */
const MAX_NESTING = 40;

const VERBATIM =
  /\\begin ?\{(verbatim\*?|[BL]?Verbatim|lstlisting|minted|alltt|comment|filecontents\*?)\}/y;
const VERBATIM_OPTIONS = /^[ \t]*\[[^\]]{0,500}\]/;
const INLINE_VERBATIM =
  /\\(?:[vV]erb\*?|lstinline(?:\[[^\]\n]{0,200}\])?|mintinline\{\w+\})(?:\{(.{0,300}?)\}|([^a-zA-Z\s])(.{0,300}?)\2)/y;
/** In an address, % starts no comment. */
const ADDRESS = /\\(url|href)\{(?=[^{}%\n]{0,500}%)([^{}\n]{0,1000})\}/y;
const COMMAND = /\\(?:([a-zA-Z]+)[ \t]*(?:\n(?![ \t]*\n)[ \t]*)?|([^]?))/uy;
const COMMAND_WITH_AT = /\\(?:([a-zA-Z@]+)[ \t]*(?:\n(?![ \t]*\n)[ \t]*)?|([^]?))/uy;
const COMMENT = /%[^\n]*(?:\n(?![ \t]*\n)[ \t]*)?/y;
const OTHER = /([ \t\n]+)|(#{1,8}[1-9])|[\p{L}\p{M}]+|\d+|-{1,3}|``|''|<<|>>|[^]/uy;

class Lexer {
  readonly tokens: Token[] = [];
  private at = 0;
  private atIsLetter = false;

  constructor(private readonly source: string) {
    while (this.at < source.length) {
      const first = source[this.at];
      if (first === '%') this.match(COMMENT);
      else if (first !== '\\') this.other();
      else if (!this.verbatim() && !this.inlineVerbatim()) this.command();
    }
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.source);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private verbatim(): boolean {
    const name = this.match(VERBATIM)?.[1];
    if (!name) return false;
    const closer = `\\end{${name}}`;
    const found = this.source.indexOf(closer, this.at);
    const end = found < 0 ? this.source.length : found;
    let body = this.source.slice(this.at, end);
    this.at = end + closer.length;
    if (/^(comment|filecontents)/.test(name)) return true;
    if (!/^(verbatim|alltt)/.test(name)) body = body.replace(VERBATIM_OPTIONS, '');
    if (name === 'minted') body = body.replace(/^\{.{0,50}?\}/, '');
    this.tokens.push({ kind: 'verbatim', text: body.replace(/^[ \t]*\n/, '').trimEnd() });
    return true;
  }

  private inlineVerbatim(): boolean {
    const verb = this.match(INLINE_VERBATIM);
    if (verb) this.tokens.push({ kind: 'verb', text: verb[1] ?? verb[3] ?? '' });
    const [, name, address] = (verb ? null : this.match(ADDRESS)) ?? [];
    if (name) this.tokens.push(command(name), group([text(address ?? '')]));
    return Boolean(verb ?? name);
  }

  private command(): void {
    const [, word, symbol] = this.match(this.atIsLetter ? COMMAND_WITH_AT : COMMAND) ?? [];
    if (word === 'makeatletter' || word === 'makeatother')
      this.atIsLetter = word === 'makeatletter';
    else this.tokens.push(command(word ?? (symbol?.trim() || ' ')));
  }

  private other(): void {
    const [whole = '', blank, parameter] = this.match(OTHER) ?? [];
    if (whole === '{' || whole === '}') this.tokens.push(whole);
    else if (!blank) this.tokens.push({ kind: parameter ? 'parameter' : 'text', text: whole });
    else {
      const isEmptyLine = blank.indexOf('\n') !== blank.lastIndexOf('\n');
      this.tokens.push({ kind: isEmptyLine ? 'par' : 'space', text: ' ' });
    }
  }
}

/** A brace without a partner becomes text, so that it cannot swallow the rest of the file. */
function balance(tokens: Token[]): void {
  const open: number[] = [];
  tokens.forEach((token, index) => {
    if (token === '{') open.push(index);
    else if (token === '}' && open.pop() === undefined) tokens[index] = text('}');
  });
  for (const index of open) tokens[index] = text('{');
}

/** Takes any text, in time proportional to its length. */
export function lex(source: string): Node[] {
  const { tokens } = new Lexer(source.replaceAll('\0', ''));
  balance(tokens);
  const outer: Node[][] = [];
  let current: Node[] = [];
  let depth = 0;
  for (const token of tokens) {
    if (typeof token !== 'string') current.push(token);
    else if (token === '{') {
      if (++depth > MAX_NESTING) continue;
      outer.push(current);
      current = [];
    } else if (depth-- <= MAX_NESTING) {
      const closed = group(current);
      current = outer.pop() ?? [];
      current.push(closed);
    }
  }
  return current;
}
