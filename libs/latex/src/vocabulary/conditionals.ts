import type { Converter, Handler } from '../converter.js';
import { isCommand, type Node } from '../nodes.js';

const opens = (node: Node): boolean =>
  node.kind === 'command' && /^if(?!f$|thenelse$)/.test(node.name);

/** Passes over a branch, and says whether an \else ended it. */
function skipBranch({ input }: Converter): boolean {
  let depth = 0;
  let last: Node | undefined;
  const skipped = input.until((node) => {
    last = node;
    if (opens(node)) depth++;
    return isCommand(node, 'fi') ? depth-- === 0 : depth === 0 && isCommand(node, 'else');
  }, true);
  return skipped !== null && isCommand(last, 'else');
}

function branch(tex: Converter, holds: boolean): void {
  if (holds || skipBranch(tex)) tex.conditionals.push(holds);
}

/** Of any other conditional, both branches are shown. */
export const CONDITIONALS: Record<string, Handler> = {
  iftrue: (tex) => branch(tex, true),
  iffalse: (tex) => branch(tex, false),
  // How statements ask whether they are being turned into HTML.
  ifplastex: (tex) => branch(tex, true),
  ifmmode: (tex) => branch(tex, false),
  ifdefined: (tex) => branch(tex, tex.macros.has(tex.input.name().slice(1))),
  else: (tex) => {
    if (!tex.conditionals.at(-1)) return;
    tex.conditionals.pop();
    skipBranch(tex);
  },
  fi: (tex) => void tex.conditionals.pop(),
};
