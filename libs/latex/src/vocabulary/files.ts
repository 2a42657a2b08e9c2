/* Whole documents, and the files that they include. */
import type { Converter, EnvironmentHandler, Handler } from '../converter.js';
import { lex } from '../lexer.js';
import { group, isCommand, isText, type Node, plainOf } from '../nodes.js';

/** Reading and lexing a file costs more than copying it. */
const COST_OF_A_CHARACTER = 2;
const MAX_GENERATION = 5;

function read(tex: Converter, name: string): string | null {
  const found = tex.surroundings.read(name);
  if (found !== null && tex.budget.spend(COST_OF_A_CHARACTER * found.length)) return found;
  tex.gap(`The file ${name} cannot be shown.`);
  return null;
}

/** In braces, or as plain TeX has it, up to a space. */
function fileName({ input, formulas }: Converter): string {
  input.skipSpace();
  const isEnd = (node: Node): boolean => node.kind === 'space' || node.kind === 'par';
  const nodes = input.peek()?.kind === 'group' ? null : input.until(isEnd);
  return plainOf(lex(formulas.expand(nodes ?? input.argument())));
}

const include: Handler = (tex, node) => {
  const name = fileName(tex);
  if (node.generation > MAX_GENERATION) {
    tex.gap(`The file ${name} is included too deeply.`);
    return;
  }
  const source = read(tex, name);
  if (source === null) return;
  const nodes = lex(source);
  // In a group, the end of a whole document ends no more than that file.
  const isWhole = nodes.some((each) => isCommand(each, 'documentclass'));
  if (!tex.macros.insert(node, tex.input, isWhole ? [group(nodes)] : nodes))
    tex.gap(`The file ${name} cannot be shown.`);
};

function listing(signature: string): Handler {
  return (tex) => {
    tex.input.skip(signature);
    const source = read(tex, fileName(tex));
    if (source !== null) tex.listing(source.replaceAll('\0', '').trimEnd());
  };
}

export const FILES: Record<string, Handler> = {
  ...{ input: include, include, subfile: include },
  ...{ verbatiminput: listing('s'), VerbatimInput: listing('o') },
  ...{ lstinputlisting: listing('o'), inputminted: listing('om') },
  /** The preamble counts for its definitions alone. */
  documentclass: (tex) => {
    tex.input.skip('om');
    const preamble = tex.input.until(
      (node, next) =>
        isCommand(node, 'begin') && next?.kind === 'group' && isText(next.nodes[0], 'document'),
      true,
    );
    if (!preamble) return;
    tex.collect(() => tex.render(preamble));
    tex.input.putBack(lex('\\begin'));
  },
};

export const FILE_ENVIRONMENTS: Record<string, EnvironmentHandler> = {
  document: (tex) => {
    tex.run();
    tex.input.rest();
  },
};
