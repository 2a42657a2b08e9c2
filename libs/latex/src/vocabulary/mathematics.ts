import type { Converter, EnvironmentHandler, Handler } from '../converter.js';
import { isCommand, isText, type Nodes, plainOf } from '../nodes.js';

/** Each with what KaTeX knows it as. */
const DISPLAYS = {
  ...{ equation: 'equation', align: 'align', alignat: 'alignat', gather: 'gather' },
  ...{ flalign: 'align', eqnarray: 'align', multline: 'gather' },
};

function formula(tex: Converter, nodes: Nodes, display: boolean): void {
  tex.inline(tex.formulas.typeset(tex.formulas.expand(nodes), display));
}

/** After a $. One that is never closed is a dollar sign. */
export function dollarFormula(tex: Converter): void {
  const display = tex.input.accept('$');
  const nodes = tex.input.until(
    (node, next) => isText(node, '$') && (!display || isText(next, '$')),
  );
  if (!nodes) {
    tex.write(display ? '$$' : '$');
    return;
  }
  if (display) tex.input.take();
  formula(tex, nodes, display);
}

function delimited(closer: string, display: boolean): Handler {
  return (tex, { name }) => {
    const nodes = tex.input.until((node) => isCommand(node, closer), display);
    if (nodes) formula(tex, nodes, display);
    else tex.write(name);
  };
}

/** KaTeX numbers the rows in the style sheet; this counts along, for \ref. */
function countRows({ references }: Converter, nodes: Nodes): void {
  let depth = 0;
  let isNumbered = true;
  const endRow = (): void => {
    if (isNumbered) references.step('equation');
    isNumbered = true;
  };
  nodes.forEach((node, index) => {
    const next = nodes[index + 1];
    if (isCommand(node, 'begin', 'end')) depth += isCommand(node, 'begin') ? 1 : -1;
    else if (isCommand(node, 'nonumber', 'notag', 'tag')) isNumbered = false;
    else if (isCommand(node, '\\') && depth === 0) endRow();
    else if (isCommand(node, 'label') && next?.kind === 'group')
      references.label(plainOf(next.nodes), String(references.count('equation') + 1));
  });
  endRow();
}

function display(known: string): EnvironmentHandler {
  return (tex, name) => {
    const nodes = tex.input.body(name);
    if (!nodes) return void tex.run();
    const star = name.endsWith('*') ? '*' : '';
    if (!star) countRows(tex, nodes);
    let body = tex.formulas.expand(nodes);
    if (name.startsWith('eqnarray')) body = body.replace(/&([^&]{0,20})&/g, '&$1');
    tex.inline(tex.formulas.typeset(`\\begin{${known}${star}}${body}\\end{${known}${star}}`, true));
  };
}

const bare: EnvironmentHandler = (tex, name) => {
  const nodes = tex.input.body(name);
  if (nodes) formula(tex, nodes, name === 'displaymath');
  else tex.run();
};

export const MATHEMATICS: Record<string, Handler> = {
  '(': delimited(')', false),
  '[': delimited(']', true),
  ensuremath: (tex) => formula(tex, tex.input.argument(), false),
};

export const MATHEMATICS_ENVIRONMENTS: Record<string, EnvironmentHandler> = {
  ...Object.fromEntries(Object.entries(DISPLAYS).map(([name, known]) => [name, display(known)])),
  ...{ math: bare, displaymath: bare },
};
