import { halfway, heading, plus, times } from '../geometry.js';
import type { InfiniteLine } from '../model.js';
import { arrowHead } from './arrows.js';
import type { Marks } from './marks.js';
import { paintOf } from './paint.js';
import type { View } from './view.js';

/** In points. Rounding must not lose a line that runs along an edge of the bounds. */
const SLACK = 1e-6;

/** The range of t in which `start + t * step` lies within `size` above `low`. */
function crossing(start: number, step: number, low: number, size: number): [number, number] {
  const [below, above] = [low - SLACK - start, low + size + SLACK - start];
  if (step === 0) return below <= 0 && above >= 0 ? [-Infinity, Infinity] : [Infinity, -Infinity];
  return step > 0 ? [below / step, above / step] : [above / step, below / step];
}

export function* drawInfiniteLine({ stroke, at, angle, line }: InfiniteLine, view: View): Marks {
  const start = view.place(at, line);
  const direction = view.direction(heading(angle));
  if (!direction) return;
  const across = crossing(start.x, direction.x, view.box.left, view.box.width);
  const down = crossing(start.y, direction.y, view.box.top, view.box.height);
  const enters = Math.max(across[0], down[0], stroke.extend === 'forward' ? 0 : -Infinity);
  const leaves = Math.min(across[1], down[1], stroke.extend === 'backward' ? 0 : Infinity);
  if (enters > leaves) return;

  const from = plus(start, times(direction, enters));
  const to = plus(start, times(direction, leaves));
  yield {
    kind: 'figure',
    steps: [
      { kind: 'move', to: from },
      { kind: 'line', to },
    ],
    ...paintOf(stroke),
  };
  if (stroke.middleArrows) yield arrowHead(halfway(from, to), direction, stroke);
  if (stroke.endArrows) yield arrowHead(to, direction, stroke);
}
