import { isCommand, isText, type Node, type Nodes, plainOf, text } from './nodes.js';

/** The work that one document may cause beyond reading it once. */
export class Budget {
  constructor(private left: number) {}

  /** Spends nothing of an amount that is not there. */
  spend(amount: number): boolean {
    if (amount > this.left) return false;
    this.left -= amount;
    return true;
  }
}

/** The nodes that are still to be read, and the ways that commands take arguments from them. */
export class Input {
  /** The environments begun in it and not yet ended, innermost last. */
  readonly environments: string[] = [];
  /** Backwards, so that taking and putting back are cheap. */
  private readonly pending: Node[];

  constructor(
    nodes: Nodes,
    private readonly budget: Budget,
  ) {
    this.pending = nodes.toReversed();
  }

  peek(ahead = 0): Node | undefined {
    return this.pending[this.pending.length - 1 - ahead];
  }

  take(): Node | undefined {
    return this.pending.pop();
  }

  putBack(nodes: Nodes): void {
    for (const node of nodes.toReversed()) this.pending.push(node);
  }

  rest(): Node[] {
    return this.pending.splice(0).reverse();
  }

  skipSpace(): void {
    while (this.peek()?.kind === 'space') this.take();
  }

  /** Takes the character if it comes next. */
  accept(character: string): boolean {
    return isText(this.peek(), character) && Boolean(this.take());
  }

  /**
   * Takes the nodes before the first that `isEnd` accepts, and that one. Takes nothing if there is
   * none, or, unless `long`, none in this paragraph.
   */
  until(isEnd: (node: Node, next?: Node) => boolean, long = false): Node[] | null {
    for (let ahead = 0; ; ahead++) {
      const node = this.peek(ahead);
      if (!node || !this.budget.spend(1)) return null;
      if (isEnd(node, this.peek(ahead + 1)))
        return this.pending
          .splice(-ahead - 1)
          .reverse()
          .slice(0, -1);
      if (node.kind === 'par' && !long) return null;
    }
  }

  /** A group's contents, or else one character or command. */
  argument(): Nodes {
    this.skipSpace();
    const node = this.peek();
    if (!node || node.kind === 'par') return [];
    this.take();
    if (node.kind === 'group') return node.nodes;
    if (node.kind !== 'text') return [node];
    const [first = ''] = node.text;
    if (first !== node.text) this.putBack([text(node.text.slice(first.length))]);
    return [text(first)];
  }

  name(): string {
    return plainOf(this.argument());
  }

  /** An argument in square brackets. */
  option(): Nodes | null {
    const spaces = this.peek()?.kind === 'space' ? 1 : 0;
    if (!isText(this.peek(spaces), '[')) return null;
    return this.until((node) => isText(node, ']'))?.slice(spaces + 1) ?? null;
  }

  /** Passes over arguments: `s` a star, `o` an option, `m` one that must be there. */
  skip(signature: string): void {
    for (const kind of signature) {
      if (kind === 's') this.accept('*');
      else if (kind === 'o') this.option();
      else this.argument();
    }
  }

  /** The body of an environment just begun, unread, or null if it never ends. */
  body(name: string): Node[] | null {
    let depth = 1;
    const nodes = this.until((node, next) => {
      if (!isCommand(node, 'begin', 'end') || next?.kind !== 'group') return false;
      if (next.size <= name.length + 1 && plainOf(next.nodes) === name)
        depth += isCommand(node, 'begin') ? 1 : -1;
      return depth === 0;
    }, true);
    if (nodes) this.take();
    return nodes;
  }
}
