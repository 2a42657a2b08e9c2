import type { Handler, Vocabulary } from '../converter.js';
import { CHARACTERS, writeText } from './characters.js';
import { CONDITIONALS } from './conditionals.js';
import { FIGURE_ENVIRONMENTS, FIGURES } from './figures.js';
import { FILE_ENVIRONMENTS, FILES } from './files.js';
import { LAYOUT } from './layout.js';
import { dollarFormula, MATHEMATICS, MATHEMATICS_ENVIRONMENTS } from './mathematics.js';
import { STRUCTURE, STRUCTURE_ENVIRONMENTS } from './structure.js';
import { STYLING } from './styles.js';
import { TABLES } from './tables.js';

/** Shows its arguments; or, having none, the symbol that it is in a formula, or else its name. */
const unknown: Handler = (tex, { name }) => {
  const { input } = tex;
  let shown = false;
  for (let next = input.peek(); next?.kind === 'group' && next.size > 1; next = input.peek()) {
    if (shown) tex.write(' ');
    tex.render(input.argument());
    shown = true;
  }
  if (shown) return;
  const symbol = tex.formulas.attempt(`\\${name}`, false, true);
  if (symbol) tex.inline(symbol);
  else tex.write(`\\${name}`);
  tex.write(' ');
};

export const VOCABULARY: Vocabulary = {
  commands: new Map(
    [LAYOUT, CHARACTERS, STYLING, CONDITIONALS, STRUCTURE, FIGURES, MATHEMATICS, FILES].flatMap(
      (commands) => Object.entries(commands),
    ),
  ),
  environments: new Map(
    [
      ...[STRUCTURE_ENVIRONMENTS, FIGURE_ENVIRONMENTS, TABLES],
      ...[MATHEMATICS_ENVIRONMENTS, FILE_ENVIRONMENTS],
    ].flatMap((environments) => Object.entries(environments)),
  ),
  text: (tex, value) => (value === '$' ? dollarFormula(tex) : writeText(tex, value)),
  unknown,
};
