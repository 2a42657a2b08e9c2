import type { Row } from '../model.js';
import type { Box, Marks, Measure } from './marks.js';

export function heightOf(rows: Row[]): number {
  return rows.reduce((sum, row) => sum + row.height, 0);
}

/** Draws a head or a foot, or with `sheetNumber` a title. */
export function* drawRows(
  rows: Row[],
  { left, top, width }: Omit<Box, 'height'>,
  measure: Measure,
  sheetNumber?: number,
): Marks {
  let y = top;
  for (const { height, text: parts } of rows) {
    y += height;
    if (!parts) continue;
    const { font } = parts;
    for (const [index, part] of [parts.left, parts.centre, parts.right].entries()) {
      if (part === '') continue;
      const text = sheetNumber ? part.replaceAll('###', String(sheetNumber)) : part;
      const x = left + (index / 2) * (width - measure(text, font));
      yield { kind: 'text', text, font, baseline: { x, y } };
    }
  }
}
