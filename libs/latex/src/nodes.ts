export interface Group {
  kind: 'group';
  nodes: readonly Node[];
  /** Kept, so that what a macro would grow to is known without walking it. */
  size: number;
  height: number;
}

export interface Command {
  kind: 'command';
  name: string;
  /** How many expansions lie between it and the file. */
  generation: number;
}

/** Braces are already matched, so every list of nodes is balanced. */
export type Node =
  | Group
  | Command
  | { kind: 'text' | 'parameter' | 'space' | 'par' | 'verb' | 'verbatim'; text: string };

export type Nodes = readonly Node[];

export const text = (value: string): Node => ({ kind: 'text', text: value });

export const command = (name: string): Command => ({ kind: 'command', name, generation: 0 });

export function group(nodes: Nodes): Group {
  let [size, height] = [1, 1];
  for (const node of nodes) {
    if (node.kind === 'group') height = Math.max(height, node.height + 1);
    size += node.kind === 'group' ? node.size : ('text' in node ? node.text : node.name).length;
  }
  return { kind: 'group', nodes, size, height };
}

export const isText = (node: Node | undefined, value: string): boolean =>
  node?.kind === 'text' && node.text === value;

export const isCommand = (node: Node | undefined, ...names: string[]): boolean =>
  node?.kind === 'command' && names.includes(node.name);

/** The nodes as they might have been written. */
export function sourceOf(nodes: Nodes): string {
  return nodes
    .map((node) => {
      if (node.kind === 'group') return `{${sourceOf(node.nodes)}}`;
      if (node.kind !== 'command') return node.text;
      return /^[a-z@]/i.test(node.name) ? `\\${node.name} ` : `\\${node.name}`;
    })
    .join('');
}

/** For a name, a path or an address: without braces, and with escaped characters as themselves. */
export function plainOf(nodes: Nodes): string {
  return sourceOf(nodes)
    .replace(/\\([^a-z])|[{}]/gi, '$1')
    .trim();
}
