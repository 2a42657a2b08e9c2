import { Fault } from '../fault.js';
import type { Page, Shape } from '../model.js';
import { drawInfiniteLine } from './infinite-line.js';
import { drawLabel } from './label.js';
import { type Box, type Marks, type Measure, traceBox, traceCircle } from './marks.js';
import { paintOf } from './paint.js';
import { drawPath } from './path.js';
import { drawRows, heightOf } from './rows.js';
import { View } from './view.js';

function* drawShape(shape: Shape, view: View, measure: Measure): Marks {
  switch (shape.kind) {
    case 'path':
      return yield* drawPath(shape, view);
    case 'infline':
      return yield* drawInfiniteLine(shape, view);
    case 'label':
      return yield* drawLabel(shape, view.place(shape.at, shape.line), measure);
    case 'dot':
      yield {
        kind: 'figure',
        steps: traceCircle(view.place(shape.at, shape.line), shape.radius),
        ...paintOf(shape.stroke),
      };
  }
}

export function* drawPage(page: Page, cell: Box, measure: Measure): Marks {
  const { background, margins, bounds, scale } = page.settings;
  const [headHeight, footHeight] = [heightOf(page.head), heightOf(page.foot)];
  const room = {
    left: cell.left + margins.left,
    top: cell.top + margins.top + headHeight,
    width: cell.width - margins.left - margins.right,
    height: cell.height - margins.top - margins.bottom - headHeight - footHeight,
  };
  if (room.width <= 0 || room.height <= 0) {
    throw new Fault(page.line, 'the margins, head and foot of this page leave no room for a body');
  }

  if (background) yield { kind: 'figure', steps: traceBox(cell), fill: { colour: background } };
  // The head and the foot sit halfway into their margins.
  yield* drawRows(page.head, { ...cell, top: cell.top + margins.top / 2 }, measure);
  const footTop = room.top + room.height + margins.bottom / 2;
  yield* drawRows(page.foot, { ...cell, top: footTop }, measure);

  if (!page.extent) return;
  const view = new View(room, bounds ?? page.extent, scale);
  for (const [, shapes] of [...page.levels].sort(([a], [b]) => a - b)) {
    for (const shape of shapes) yield* drawShape(shape, view, measure);
  }
}
