import { Formulas } from './formulas.js';
import { escapeHtml, tag } from './html.js';
import { Budget, Input } from './input.js';
import { Macros } from './macros.js';
import { type Command, command, group, type Node, type Nodes, plainOf, text } from './nodes.js';
import { htmlOf, type Piece, type Style } from './pieces.js';
import { References } from './references.js';

/** All that a document can reach. Names are as the document wrote them. */
export interface Surroundings {
  /** The text of a file that it may include. */
  read(name: string): string | null;
  figure(name: string): { url: string; isPdf: boolean } | null;
  /** The same statement as a PDF, to offer where something cannot be shown. */
  pdfUrl?: string;
  constants?: Readonly<Record<string, string>>;
  /** In seconds. */
  timeLimit?: number;
}

export type Handler = (tex: Converter, node: Command) => void;
export type EnvironmentHandler = (tex: Converter, name: string) => void;

export interface Vocabulary {
  commands: ReadonlyMap<string, Handler>;
  environments: ReadonlyMap<string, EnvironmentHandler>;
  /** Text other than spaces, which includes $, & and ~. */
  text(tex: Converter, value: string): void;
  unknown: Handler;
}

const MAX_DEPTH = 50;
const WORK_ALLOWED = 3_000_000;

/** Reads nodes in order, as TeX would, and writes pieces of HTML. What each command does is the vocabulary's. */
export class Converter {
  readonly budget = new Budget(WORK_ALLOWED);
  readonly references = new References();
  readonly macros: Macros;
  readonly formulas: Formulas;
  /** For each open conditional, whether its \else is to be passed over. */
  readonly conditionals: boolean[] = [];
  /** Kept by \begingroup. */
  readonly savedStyles: Style[] = [];
  input = new Input([], this.budget);
  style: Style = { textWidth: 1, lineWidth: 1 };
  private pieces: Piece[] = [];
  private depth = 0;

  constructor(
    private readonly vocabulary: Vocabulary,
    readonly surroundings: Surroundings,
  ) {
    this.macros = new Macros(this.budget, surroundings.constants);
    this.formulas = new Formulas(this.budget, this.macros);
  }

  add(piece: Piece): void {
    this.pieces.push(piece);
  }

  inline(html: string): void {
    this.add({ kind: 'inline', html, style: this.style });
  }

  write(value: string): void {
    this.inline(escapeHtml(value));
  }

  block(html: string): void {
    this.add({ kind: 'block', html });
  }

  listing(value: string): void {
    this.block(tag('pre', { tabindex: 0 }, tag('code', {}, escapeHtml(value))));
  }

  /** Says, in its place, that something cannot be shown. */
  gap(message: string): void {
    const href = this.surroundings.pdfUrl;
    const offer = href ? ` ${tag('a', { href }, 'See the statement as a PDF.')}` : '';
    this.inline(tag('span', { class: 'epm-tex-gap' }, escapeHtml(message) + offer));
  }

  restyle(change: Partial<Style>): void {
    this.style = { ...this.style, ...change };
  }

  /** Changes of style made during `work` end with it. */
  scoped(work: () => void, change?: Partial<Style>): void {
    const { style } = this;
    if (change) this.restyle(change);
    this.depth++;
    work();
    this.depth--;
    this.style = style;
  }

  render(nodes: Nodes, change?: Partial<Style>): void {
    if (this.depth >= MAX_DEPTH) {
      this.write(plainOf(nodes));
      return;
    }
    const { input } = this;
    this.input = new Input(nodes, this.budget);
    this.scoped(() => this.run(), change);
    this.input = input;
  }

  /** What `work` writes, kept out of the document. */
  collect(work: () => void, change?: Partial<Style>): Piece[] {
    const outer = this.pieces;
    const inner: Piece[] = (this.pieces = []);
    this.scoped(work, change);
    this.pieces = outer;
    return inner;
  }

  capture(work: () => void, change?: Partial<Style>): string {
    return htmlOf(this.collect(work, change), 'part');
  }

  html(nodes: Nodes, change?: Partial<Style>): string {
    return this.capture(() => this.render(nodes), { align: undefined, ...change });
  }

  /** Goes on to the end of the environment or the input, or else returns the node that `stopsAt` accepts. */
  run(stopsAt?: (node: Node) => boolean): Node | undefined {
    for (let node = this.input.take(); node; node = this.input.take()) {
      if (node.kind === 'command' && this.macros.apply(node, this.input)) continue;
      if (stopsAt?.(node)) return node;
      if (node.kind !== 'command') this.show(node);
      else if (node.name === 'begin') this.begin(this.input.name());
      else if (node.name !== 'end')
        (this.vocabulary.commands.get(node.name) ?? this.vocabulary.unknown)(this, node);
      else if (this.ends(this.input.name())) break;
    }
    return undefined;
  }

  private show(node: Exclude<Node, Command>): void {
    if (node.kind === 'group') this.render(node.nodes);
    else if (node.kind === 'par') this.add({ kind: 'par' });
    else if (node.kind === 'space') this.inline(' ');
    else if (node.kind === 'verbatim') this.listing(node.text);
    else if (node.kind === 'verb') this.scoped(() => this.write(node.text), { mono: true });
    else this.vocabulary.text(this, node.text);
  }

  private begin(name: string): void {
    if (this.depth >= MAX_DEPTH) return;
    const { environments, commands } = this.vocabulary;
    const handler = environments.get(name) ?? environments.get(name.replace(/\*$/, ''));
    const open = this.input.environments;
    open.push(name);
    this.scoped(() => {
      if (handler) {
        handler(this, name);
        return;
      }
      // As in LaTeX, \begin{small} is \small in a group.
      if (commands.has(name)) this.input.putBack([command(name)]);
      else this.add({ kind: 'par' });
      this.run();
    });
    open.pop();
  }

  /** The end of an outer environment ends the inner ones too; that of one never begun is nothing. */
  private ends(name: string): boolean {
    const open = this.input.environments;
    if (!open.includes(name)) return false;
    if (open.at(-1) !== name) this.input.putBack([command('end'), group([text(name)])]);
    return true;
  }
}
