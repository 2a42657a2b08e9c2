import { Fault } from '../fault.js';
import type { Sheet } from '../model.js';
import type { Marks, Measure } from './marks.js';
import { drawPage } from './page.js';
import { drawRows, heightOf } from './rows.js';

export function* drawSheets(sheets: Sheet[], measure: Measure): Marks {
  for (const [sheetIndex, { layout, pages }] of sheets.entries()) {
    const { margins, title, rows, columns } = layout;
    const gridTop = margins.top + heightOf(title);
    const gridWidth = layout.width - margins.left - margins.right;
    const width = gridWidth / columns;
    const height = (layout.height - gridTop - margins.bottom) / rows;
    if (width <= 0 || height <= 0) {
      throw new Fault(layout.line, 'the margins and title of this layout leave no room for pages');
    }

    yield { kind: 'sheet', width: layout.width, height: layout.height };
    const titleBox = { left: margins.left, top: margins.top, width: gridWidth };
    yield* drawRows(title, titleBox, measure, sheetIndex + 1);
    for (const [index, page] of pages.entries()) {
      const left = margins.left + (index % columns) * width;
      const top = gridTop + Math.floor(index / columns) * height;
      yield* drawPage(page, { left, top, width, height }, measure);
    }
  }
}
