import { quote } from '#libs/text';
import { FAMILIES, type Font, type Layout, type Placement, type Stroke } from '../model.js';
import { COLOURS } from './colours.js';
import { INCH, type Words } from './words.js';

type StrokeOptions = Omit<Stroke, 'width' | 'colour'>;
type Letters<Options> = Record<string, Partial<Options>>;

const FONT_LETTERS: Letters<Font> = { b: { bold: true }, i: { italic: true } };

const STROKE_LETTERS: Letters<StrokeOptions> = {
  '.': { dash: 'dotted' },
  '-': { dash: 'dashed' },
  c: { closed: true },
  m: { middleArrows: true },
  e: { endArrows: true },
  s: { fill: 'solid' },
  d: { fill: 'dots' },
  h: { fill: 'horizontal' },
  v: { fill: 'vertical' },
  o: { outlined: true },
  f: { extend: 'forward' },
  b: { extend: 'backward' },
};

const LABEL_LETTERS: Letters<Placement> = {
  t: { vertical: 'above' },
  b: { vertical: 'below' },
  l: { horizontal: 'left' },
  r: { horizontal: 'right' },
  x: { backing: 'box' },
  c: { backing: 'circle' },
  o: { outlined: true },
};

const LINE_SPACING = 1.15;

/** Takes the next word if it consists of option letters. Two that set one property conflict. */
function readOptions<Options>(words: Words, table: Letters<Options>): Partial<Options> | undefined {
  const word = words.takeIf((next) => next.split('').every((letter) => letter in table));
  if (word === undefined) return undefined;
  const options: Partial<Options> = {};
  const setBy = new Map<string, string>();
  for (const letter of new Set(word)) {
    const property = Object.keys(table[letter] ?? {}).join();
    const rival = setBy.get(property);
    if (rival) words.fail(`the options "${rival}" and "${letter}" conflict`);
    setBy.set(property, letter);
    Object.assign(options, table[letter]);
  }
  return options;
}

function readColour(words: Words): string | undefined {
  return words.takeIf((word) => COLOURS.has(word));
}

/** A misspelt colour would otherwise be reported as a bad X. */
function rejectStrayWord(words: Words, expected: string): void {
  const word = words.peek();
  if (/^-?[a-z]+$/i.test(word) && !/^-?(nan|inf|infinity)$/i.test(word)) {
    words.fail(`${quote(word)} is not ${expected} here`);
  }
}

function readName(words: Words): string {
  const name = words.take('NAME');
  if (/^[\w-]{1,40}$/.test(name)) return name;
  return words.fail(`NAME must be up to 40 letters, digits, "-" and "_", not ${quote(name)}`);
}

function plainFont(size: number): Font {
  const lineHeight = size * LINE_SPACING;
  return { size, colour: 'black', bold: false, italic: false, family: 'serif', lineHeight };
}

/** The fonts and strokes that need no definition. They are finer where pages sit side by side. */
export function builtInStyles(columns: number): Pick<Layout, 'fonts' | 'strokes'> {
  const [size, width] = columns === 1 ? [12, 1] : [10, 0.5];
  const fonts = new Map<string, Font>();
  for (const [name, step] of Object.entries({ large: 2, normal: 0, small: -2 })) {
    fonts.set(name, plainFont(size + step));
    fonts.set(step ? `${name}-bold` : 'bold', { ...plainFont(size + step), bold: true });
  }
  const colour = 'black';
  const strokes = new Map<string, Stroke>([
    ['solid', { width: 0, colour, fill: 'solid' }],
    ['cross-hatch', { width: 0, colour, fill: 'dots' }],
    ['left-hatch', { width: 0, colour, fill: 'vertical' }],
    ['right-hatch', { width: 0, colour, fill: 'horizontal' }],
  ]);
  for (const [name, factor] of Object.entries({ wide: 2, normal: 1, narrow: 0.5 })) {
    const plain = { width: width * factor, colour };
    strokes.set(name, plain);
    strokes.set(`${name}-dashed`, { ...plain, dash: 'dashed' });
    strokes.set(`${name}-dotted`, { ...plain, dash: 'dotted' });
  }
  return { fonts, strokes };
}

export function defineFont(words: Words, { fonts }: Layout): void {
  const name = readName(words);
  // A stand-in, so that a fault in this line is not reported again at each use.
  fonts.set(name, plainFont(12));
  const size = words.length('SIZE', 3, 30 * INCH);
  const colour = readColour(words) ?? 'black';
  const options = readOptions(words, FONT_LETTERS);
  const family = FAMILIES.find((known) => words.takeIf((word) => word === known)) ?? 'serif';
  rejectStrayWord(words, 'a colour, a set of font options or a family');
  const lineHeight = size * (words.hasMore() ? words.ems('SPACE', 1, 100) : LINE_SPACING);
  fonts.set(name, { ...plainFont(size), colour, ...options, family, lineHeight });
}

export function defineStroke(words: Words, { strokes }: Layout): void {
  const name = readName(words);
  // A stand-in, as for a font.
  strokes.set(name, { width: 1, colour: 'black' });
  const width = words.atNumber() ? words.length('WIDTH', 0, INCH) : undefined;
  const colour = readColour(words) ?? 'black';
  const options = readOptions(words, STROKE_LETTERS);
  rejectStrayWord(words, 'a colour or a set of stroke options');
  strokes.set(name, { width: width ?? (options?.fill ? 0 : 1), colour, ...options });
}

function lookUp<Style>(words: Words, kind: string, styles: Map<string, Style>): Style {
  const name = words.take(kind.toUpperCase());
  return styles.get(name) ?? words.fail(`the layout has no ${kind} named ${quote(name)}`);
}

export function readFont(words: Words, { fonts }: Layout): Font {
  return lookUp(words, 'font', fonts);
}

/** Reads `FONT [COLOR] [OPT]`. */
export function readLabelStyle(words: Words, layout: Layout): Placement & { font: Font } {
  const font = readFont(words, layout);
  const colour = readColour(words);
  const placement = readOptions(words, LABEL_LETTERS);
  rejectStrayWord(words, 'a colour, a set of text options or a number');
  return { ...placement, font: colour ? { ...font, colour } : font };
}

/** Reads `STROKE [COLOR] [OPT]`. Options replace all of the stroke's own. */
export function readStroke(words: Words, { strokes }: Layout): Stroke {
  const named = lookUp(words, 'stroke', strokes);
  const colour = readColour(words) ?? named.colour;
  const options = readOptions(words, STROKE_LETTERS);
  rejectStrayWord(words, 'a colour, a set of stroke options or a number');
  return { ...(options ?? named), width: named.width, colour };
}
