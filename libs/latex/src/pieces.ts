import { SAMPLE_MARKS, tag } from './html.js';

/** As in TeX, a style is a state that lasts to the end of its group, across paragraphs. */
export interface Style {
  bold?: boolean;
  italic?: boolean;
  mono?: boolean;
  underline?: boolean;
  struck?: boolean;
  caps?: boolean;
  size?: 'small' | 'large' | 'huge';
  colour?: string;
  href?: string;
  align?: 'center' | 'right';
  /** \textwidth and \linewidth, as parts of the statement's width. */
  textWidth: number;
  lineWidth: number;
}

export type Piece =
  | { kind: 'inline'; html: string; style: Style }
  | { kind: 'block'; html: string }
  | { kind: 'samples'; which: keyof typeof SAMPLE_MARKS }
  | { kind: 'par' };

type Inline = Extract<Piece, { kind: 'inline' }>;

export const LINE_BREAK = '<br>';

function styled(html: string, style: Style): string {
  const classes = [
    style.caps && 'caps',
    style.size,
    style.colour,
    style.underline && 'underline',
  ].flatMap((name) => (name ? [`epm-tex-${name}`] : []));
  let result = html;
  if (style.mono) result = tag('code', {}, result);
  if (style.italic) result = tag('em', {}, result);
  if (style.bold) result = tag('strong', {}, result);
  if (style.struck) result = tag('s', {}, result);
  if (classes.length > 0) result = tag('span', { class: classes.join(' ') }, result);
  return style.href ? tag('a', { href: style.href, rel: 'noreferrer' }, result) : result;
}

const isBlank = ({ html }: Inline): boolean => html === ' ' || html === LINE_BREAK;

function lineOf(pieces: Inline[]): string {
  const shown = pieces.slice(
    pieces.findIndex((piece) => !isBlank(piece)),
    pieces.findLastIndex((piece) => !isBlank(piece)) + 1,
  );
  let [html, run] = ['', ''];
  shown.forEach((piece, index) => {
    run += piece.html;
    if (shown[index + 1]?.style === piece.style) return;
    html += styled(run, piece.style);
    run = '';
  });
  return html;
}

/**
 * Gathers inline pieces into paragraphs. A `part`, such as a cell or a caption, needs no paragraph
 * around a lone line.
 */
export function htmlOf(pieces: Piece[], as: 'document' | 'part'): string {
  const blocks: string[] = [];
  let line: Inline[] = [];
  let bare: string | undefined;
  const endParagraph = (): void => {
    const html = lineOf(line);
    const align = line.findLast((piece) => !isBlank(piece))?.style.align;
    // A p may hold neither a table nor a box.
    const holdsBlocks = /<(div|table)/.test(html);
    const classes = [holdsBlocks && 'epm-tex-line', align && `epm-tex-${align}`].filter(Boolean);
    if (html) blocks.push(tag(holdsBlocks ? 'div' : 'p', { class: classes.join(' ') }, html));
    if (html && !align) bare = html;
    line = [];
  };
  for (const piece of pieces) {
    if (piece.kind === 'inline') {
      line.push(piece);
      continue;
    }
    endParagraph();
    if (piece.kind === 'block') blocks.push(piece.html);
    if (piece.kind === 'samples' && as === 'document') blocks.push(SAMPLE_MARKS[piece.which]);
  }
  endParagraph();
  return (as === 'part' && blocks.length === 1 ? bare : undefined) ?? blocks.join('\n');
}
