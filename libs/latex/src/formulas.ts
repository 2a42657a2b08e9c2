import katex from 'katex';
import { escapeHtml, tag } from './html.js';
import { Budget, Input } from './input.js';
import { lex } from './lexer.js';
import { Macros } from './macros.js';
import { type Nodes, sourceOf } from './nodes.js';

const MAX_FORMULA_LENGTH = 10_000;
const MAX_NESTING = 40;
/** In characters of HTML, of which a letter of a formula takes about 200. */
const DOCUMENT_ALLOWANCE = 6_000_000;
const LEAST_COST = 1500;

/** What statements use and KaTeX lacks. */
const ADDITIONS = {
  '\\mbox': '\\text{#1}',
  '\\textsc': '\\text{#1}',
  '\\textsl': '\\textit{#1}',
  '\\ensuremath': '{#1}',
  '\\mathbbm': '\\mathbb{#1}',
  '\\mathds': '\\mathbb{#1}',
  '\\nicefrac': '{}^{#1}\\!/_{#2}',
  '\\sfrac': '{}^{#1}\\!/_{#2}',
  '\\num': '{#1}',
  '\\numprint': '{#1}',
  '\\intertext': '\\text{#1}\\\\',
  '\\lcm': '\\operatorname{lcm}',
  '\\hdots': '\\dots',
  '\\euro': '\\text{€}',
  ...Object.fromEntries(
    ['xspace', 'protect', 'hfill', 'displaybreak', '/', '-'].map((name) => [`\\${name}`, '']),
  ),
};

/** Typesets the formulas of one document. Past its allowance they are shown as they were written. */
export class Formulas {
  private left = DOCUMENT_ALLOWANCE;

  constructor(
    private readonly budget = new Budget(500_000),
    private readonly macros = new Macros(budget),
  ) {}

  fromSource(source: string, display: boolean): string {
    return this.typeset(this.expand(lex(source)), display);
  }

  /** KaTeX never sees a definition, since it puts no bound on what one grows to. */
  expand(nodes: Nodes, depth = 0): string {
    const input = new Input(nodes, this.budget);
    const parts: string[] = [];
    for (let node = input.take(); node; node = input.take()) {
      if (node.kind === 'group')
        parts.push(depth < MAX_NESTING ? `{${this.expand(node.nodes, depth + 1)}}` : '{\\dots}');
      else if (node.kind === 'verb')
        parts.push(`\\verb\u00a6${node.text.replaceAll('\u00a6', '|')}\u00a6`);
      else if (node.kind === 'verbatim') parts.push(node.text.replaceAll('\\', '\\backslash '));
      else if (node.kind !== 'command') parts.push(node.text.replaceAll('\\', ''));
      else if (node.name === 'label' || node.name === 'vspace') input.skip('sm');
      else if (!this.macros.apply(node, input)) parts.push(sourceOf([node]));
    }
    return parts.join('');
  }

  typeset(source: string, display: boolean): string {
    return this.attempt(source, display, false) ?? tag('code', {}, escapeHtml(source));
  }

  /** Null for a formula that cannot be typeset; if `strict`, also for one with an unknown command. */
  attempt(source: string, displayMode: boolean, strict: boolean): string | null {
    const hasHugeCount = /\{align(ed)?at\*?\}(?!\s*\{?\d\d?\D)/.test(source);
    if (this.left <= 0 || source.length > MAX_FORMULA_LENGTH || hasHugeCount) return null;
    this.left -= LEAST_COST;
    try {
      // It trusts no command that links or loads.
      const html = katex.renderToString(source, {
        displayMode,
        throwOnError: strict,
        errorColor: 'currentColor',
        strict: 'ignore',
        maxSize: 50,
        macros: { ...ADDITIONS },
      });
      this.left -= html.length;
      // The content security policy forbids style attributes; the page's script applies these.
      return html
        .replaceAll(' style="', ' data-style="')
        .replace('<span class="katex-display"', '$& tabindex="0"');
    } catch {
      return null;
    }
  }
}
