/* Letters, accents, symbols and spaces. */
import type { Converter, Handler } from '../converter.js';
import { isCommand, plainOf } from '../nodes.js';
import { LINE_BREAK } from '../pieces.js';

const LIGATURES = new Map(
  Object.entries({
    ...{ '--': '–', '---': '—', '``': '“', "''": '”', '`': '‘', "'": '’' },
    ...{ '<<': '«', '>>': '»' },
  }),
);

const SYMBOLS = {
  ...Object.fromEntries(['%', '$', '&', '#', '_', '{', '}', ' '].map((sign) => [sign, sign])),
  ...{ ',': '\u202f', thinspace: '\u202f', ';': ' ', ':': ' ', space: ' ', enspace: '\u2002' },
  ...{ quad: '\u2003', qquad: '\u2003\u2003', hfill: ' ', hfil: ' ', nobreakspace: '\u00a0' },
  ...{ '-': '\u00ad', '>': '\u2003', dotfill: ' … ', slash: '/', lq: '‘', rq: '’' },
  ...{ ldots: '…', dots: '…', textellipsis: '…', textendash: '–', textemdash: '—' },
  ...{ aa: 'å', AA: 'Å', ae: 'æ', AE: 'Æ', oe: 'œ', OE: 'Œ', o: 'ø', O: 'Ø', ss: 'ß' },
  ...{ l: 'ł', L: 'Ł', i: 'ı', j: 'ȷ', th: 'þ', TH: 'Þ', dh: 'ð', DH: 'Ð', dj: 'đ', DJ: 'Đ' },
  ...{ textbackslash: '\\', textasciitilde: '~', textasciicircum: '^', textunderscore: '_' },
  ...{ textless: '<', textgreater: '>', textbar: '|', textbraceleft: '{', textbraceright: '}' },
  ...{ textquotesingle: "'", textquotedbl: '"', textasciigrave: '`', textvisiblespace: '␣' },
  ...{ textquoteleft: '‘', textquoteright: '’', textquotedblleft: '“', textquotedblright: '”' },
  ...{ guillemotleft: '«', guillemotright: '»', glqq: '„', grqq: '“', textbullet: '•' },
  ...{ copyright: '©', textcopyright: '©', textregistered: '®', texttrademark: '™' },
  ...{ textdegree: '°', degree: '°', textcelsius: '℃', texttimes: '×', textpm: '±', textmu: 'µ' },
  ...{ euro: '€', texteuro: '€', EUR: '€', pounds: '£', textsterling: '£', textdollar: '$' },
  ...{ textcent: '¢', textyen: '¥', S: '§', P: '¶', dag: '†', ddag: '‡', checkmark: '✓' },
  ...{ textexclamdown: '¡', textquestiondown: '¿', textperiodcentered: '·' },
  ...{ TeX: 'TeX', LaTeX: 'LaTeX' },
};

const ACCENTS = {
  ...{ '`': '\u0300', "'": '\u0301', '^': '\u0302', '~': '\u0303', '=': '\u0304', u: '\u0306' },
  ...{ '.': '\u0307', '"': '\u0308', r: '\u030a', H: '\u030b', v: '\u030c', d: '\u0323' },
  ...{ c: '\u0327', k: '\u0328', b: '\u0331' },
};

export function writeText(tex: Converter, value: string): void {
  if (value === '~') tex.write('\u00a0');
  // What a program is to print must be copied as it is.
  else if (tex.style.mono && value !== '``' && value !== "''") tex.write(value);
  else tex.write(LIGATURES.get(value) ?? value);
}

function accent(mark: string): Handler {
  return (tex, { name }) => {
    const nodes = tex.input.argument();
    const [first] = nodes;
    if (!first) {
      tex.write(name);
      return;
    }
    if (first.kind !== 'text' && !isCommand(first, 'i', 'j')) {
      tex.render(nodes);
      return;
    }
    const [letter = '', ...rest] = plainOf(nodes).replace(/^\\/, '');
    tex.write((letter + mark + rest.join('')).normalize());
  };
}

const lineBreak: Handler = (tex) => {
  tex.input.accept('*');
  if (tex.input.peek()?.kind !== 'space') tex.input.option();
  tex.inline(LINE_BREAK);
};

/** \char65, \char`A and \symbol{65}. */
const character: Handler = (tex) => {
  if (tex.input.accept('`')) {
    tex.write(tex.input.name());
    return;
  }
  const node = tex.input.take();
  const code = plainOf(node ? [node] : []);
  tex.write(/^(3[2-9]|[4-9]\d|[12]\d\d)$/.test(code) ? String.fromCharCode(Number(code)) : code);
};

export const CHARACTERS: Record<string, Handler> = {
  ...Object.fromEntries(
    Object.entries(SYMBOLS).map(([name, sign]): [string, Handler] => [
      name,
      (tex) => tex.write(sign),
    ]),
  ),
  ...Object.fromEntries(Object.entries(ACCENTS).map(([name, mark]) => [name, accent(mark)])),
  ...{ '\\': lineBreak, newline: lineBreak, linebreak: lineBreak, cr: lineBreak },
  ...{ char: character, symbol: character },
  xspace: (tex) => {
    const next = tex.input.peek();
    if (next?.kind !== 'text' || !/^[.,;:!?')/~-]/.test(next.text)) tex.write(' ');
  },
  hspace: (tex) => {
    tex.input.skip('sm');
    tex.write(' ');
  },
};
