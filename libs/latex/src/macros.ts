import type { Budget, Input } from './input.js';
import { lex } from './lexer.js';
import { type Command, command, group, isCommand, type Node, type Nodes } from './nodes.js';
import { plainOf, sourceOf } from './nodes.js';

interface Macro {
  parameters: number;
  /** For the first parameter, which it makes optional. */
  fallback: Nodes | null;
  body: Nodes;
}

const MAX_GENERATION = 40;
const MAX_HEIGHT = 80;

/** A document's own versions of these are made for paper, out of TeX's insides. */
const FIXED =
  /^((sub)*section|problemname|illustration|includegraphics|nextsample|remainingsamples|constant|item|caption|url|href|begin|end|(begin|end) (Input|Output|Interaction|document))$/;

const withoutParameters = (body: Nodes): Macro => ({ parameters: 0, fallback: null, body });

function substitute(body: Nodes, values: Nodes[], generation: number): Node[] {
  return body.flatMap((node): Nodes => {
    if (node.kind === 'group') return [group(substitute(node.nodes, values, generation))];
    if (node.kind === 'command') return [{ ...node, generation }];
    if (node.kind !== 'parameter') return [node];
    if (node.text.startsWith('##')) return [{ ...node, text: node.text.replaceAll('##', '#') }];
    return values[Number(node.text.slice(1)) - 1] ?? [];
  });
}

function sizeAfter(body: Nodes, sizes: number[]): number {
  return body.reduce((sum, node) => {
    if (node.kind === 'group') return sum + 1 + sizeAfter(node.nodes, sizes);
    const size = node.kind === 'parameter' ? sizes[Number(node.text.slice(1)) - 1] : undefined;
    return sum + (size ?? group([node]).size);
  }, 0);
}

/** A document's own commands and environments. All are global, and none can run away. */
export class Macros {
  private readonly defined = new Map<string, Macro>();

  constructor(
    private readonly budget: Budget,
    private readonly constants: Readonly<Record<string, string>> = {},
  ) {}

  has(name: string): boolean {
    return this.defined.has(name);
  }

  /** Carries out a definition, or puts a macro's expansion back into the input. False for anything else. */
  apply(node: Command, input: Input): boolean {
    if (this.define(node.name, input)) return true;
    if (node.name === 'constant') return this.constant(node, input);
    if (!isCommand(node, 'begin', 'end')) return this.expand(node.name, node, input);

    const next = input.peek();
    const name = next?.kind === 'group' ? `${node.name} ${plainOf(next.nodes)}` : '';
    if (!this.has(name)) return false;
    input.take();
    this.expand(name, node, input);
    return true;
  }

  /** Puts nodes back as the offspring of `parent`, if the limits allow. */
  insert(parent: Command, input: Input, body: Nodes, values: Nodes[] = []): boolean {
    const sizes = values.map((value) => group(value).size);
    if (parent.generation >= MAX_GENERATION) return false;
    if (!this.budget.spend(sizes.reduce((sum, size) => sum + size, sizeAfter(body, sizes) + 1)))
      return false;
    const nodes = substitute(body, values, parent.generation + 1);
    if (group(nodes).height > MAX_HEIGHT) return false;
    input.putBack(nodes);
    return true;
  }

  private expand(name: string, node: Command, input: Input): boolean {
    const macro = this.defined.get(name);
    if (!macro) return false;
    const values = Array.from({ length: macro.parameters }, (_, index) =>
      index === 0 && macro.fallback ? (input.option() ?? macro.fallback) : input.argument(),
    );
    if (this.insert(node, input, macro.body, values)) return true;
    // From here on it is an unknown command, whose arguments are shown.
    this.defined.delete(name);
    input.putBack(values.filter((value) => group(value).size < 10_000).map(group));
    return false;
  }

  private constant(node: Command, input: Input): boolean {
    const name = input.name();
    const value = Object.hasOwn(this.constants, name) ? this.constants[name] : undefined;
    if (value === undefined || !this.insert(node, input, lex(value))) input.putBack(lex(name));
    return true;
  }

  private set(name: string, macro: Macro): void {
    if (!FIXED.test(name)) this.defined.set(name, macro);
  }

  private define(how: string, input: Input): boolean {
    if (/^((re)?new|provide|DeclareRobust)(command|Command|environment)$/.test(how))
      this.defineAsLatex(how, input);
    else if (/^[gex]?def$/.test(how)) {
      const name = nameOf(input.argument());
      let parameters = 0;
      while (input.peek() && !['group', 'par'].includes(input.peek()?.kind ?? ''))
        if (input.take()?.kind === 'parameter') parameters = Math.min(9, parameters + 1);
      this.set(name, { parameters, fallback: null, body: input.argument() });
    } else if (how === 'let' || how === 'futurelet') {
      const name = nameOf(input.argument());
      input.accept('=');
      const meaning = input.argument();
      this.set(name, this.defined.get(nameOf(meaning)) ?? withoutParameters(meaning));
    } else if (how === 'DeclareMathOperator') {
      input.accept('*');
      const name = nameOf(input.argument());
      this.set(name, withoutParameters([command('operatorname'), group(input.argument())]));
    } else return how === 'global' || how === 'long';
    return true;
  }

  private defineAsLatex(how: string, input: Input): void {
    input.accept('*');
    const name = nameOf(input.argument());
    const parameters = Number(/[1-9]/.exec(sourceOf(input.option() ?? []))?.[0] ?? 0);
    const macro = { parameters, fallback: input.option(), body: input.argument() };
    if (how.endsWith('environment')) {
      this.set(`begin ${name}`, { ...macro, body: [command('begingroup'), ...macro.body] });
      this.set(`end ${name}`, withoutParameters([...input.argument(), command('endgroup')]));
    } else if (how !== 'providecommand' || !this.has(name)) this.set(name, macro);
  }
}

function nameOf(nodes: Nodes): string {
  return nodes.find((node) => node.kind === 'command')?.name ?? plainOf(nodes);
}
