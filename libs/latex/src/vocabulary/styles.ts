/* Fonts, sizes, colours and links. */
import type { Converter, Handler } from '../converter.js';
import { tag } from '../html.js';
import { plainOf } from '../nodes.js';
import type { Style } from '../pieces.js';

type Change = Partial<Style>;

const UPRIGHT = { italic: false, caps: false };
const PLAIN = { ...UPRIGHT, bold: false, mono: false };

/** Commands that take their text as an argument, declarations that last to the end of the group, and the change. */
const STYLES: [string, string, Change][] = [
  ['textbf', 'bf bfseries', { bold: true }],
  ['textmd', 'mdseries', { bold: false }],
  ['textit textsl', 'it itshape sl slshape', { italic: true }],
  ['texttt', 'tt ttfamily', { mono: true }],
  ['textsc', 'sc scshape', { caps: true }],
  ['textup', 'upshape', UPRIGHT],
  ['textrm textsf', 'rmfamily sf sffamily', { mono: false }],
  ['textnormal', 'rm normalfont', PLAIN],
  ['underline uline ul', '', { underline: true }],
  ['sout st', '', { struck: true }],
  ['', 'tiny scriptsize footnotesize small', { size: 'small' }],
  ['', 'normalsize', { size: undefined }],
  ['', 'large Large', { size: 'large' }],
  ['', 'LARGE huge Huge', { size: 'huge' }],
  ['', 'centering', { align: 'center' }],
  ['', 'raggedleft', { align: 'right' }],
  ['', 'raggedright', { align: undefined }],
];

/** The style sheet has a readable shade of each, light and dark. */
const COLOURS = /red|green|blue|orange|gray/;

function colourOf(tex: Converter): Change {
  tex.input.option();
  return { colour: COLOURS.exec(tex.input.name().toLowerCase())?.[0] };
}

function linkTo(address: string): Change {
  const href = address.startsWith('www.') ? `https://${address}` : address;
  return /^(https?:\/\/|mailto:)\S{1,1000}$/i.test(href) ? { href } : {};
}

const wrapped =
  (name: string): Handler =>
  (tex) =>
    tex.inline(tag(name, {}, tex.html(tex.input.argument())));

const address: Handler = (tex) => {
  const written = tex.input.name();
  tex.scoped(() => tex.write(written), linkTo(written));
};

const named = (names: string, handler: Handler): [string, Handler][] =>
  names.split(' ').flatMap((name): [string, Handler][] => (name ? [[name, handler]] : []));

export const STYLING: Record<string, Handler> = {
  ...Object.fromEntries(
    STYLES.flatMap(([commands, declarations, change]) => [
      ...named(commands, (tex) => tex.render(tex.input.argument(), change)),
      ...named(declarations, (tex) => tex.restyle(change)),
    ]),
  ),
  emph: (tex) => tex.render(tex.input.argument(), { italic: !tex.style.italic }),
  em: (tex) => tex.restyle({ italic: !tex.style.italic }),
  // The tie accent elsewhere, but typewriter type in problem statements.
  t: (tex) => tex.render(tex.input.argument(), { mono: true }),
  color: (tex) => tex.restyle(colourOf(tex)),
  textcolor: (tex) => {
    const colour = colourOf(tex);
    tex.render(tex.input.argument(), colour);
  },
  textsuperscript: wrapped('sup'),
  textsubscript: wrapped('sub'),
  enquote: (tex) => {
    tex.input.accept('*');
    tex.write('“');
    tex.render(tex.input.argument());
    tex.write('”');
  },
  ...{ url: address, nolinkurl: address, path: address },
  href: (tex) => {
    const link = linkTo(plainOf(tex.input.argument()));
    tex.render(tex.input.argument(), link);
  },
  begingroup: (tex) => void tex.savedStyles.push(tex.style),
  endgroup: (tex) => {
    tex.style = tex.savedStyles.pop() ?? tex.style;
  },
};
