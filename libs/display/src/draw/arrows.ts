import {
  halfway,
  middleOf,
  minus,
  plus,
  type Point,
  pointOn,
  spoke,
  times,
  turn,
  unit,
} from '../geometry.js';
import type { Path, Segment, Stroke } from '../model.js';
import type { Figure, Marks } from './marks.js';
import { lineColourOf } from './paint.js';
import type { View } from './view.js';

const WING_LENGTH = 6;
const WING_ANGLE = 135;

interface Arrow {
  at: Point;
  direction: Point;
}

function arrowsOn(segment: Segment, from: Point): { middle: Arrow; end: Arrow } {
  const { to } = segment;
  const chord = minus(to, from);
  switch (segment.kind) {
    case 'line':
      return {
        middle: { at: halfway(from, to), direction: chord },
        end: { at: to, direction: chord },
      };
    case 'curve': {
      // A control point that lies on the end gives no direction; the one before it does.
      const direction = segment.controls.map((control) => minus(to, control)).findLast(unit);
      return { middle: middleOf(from, segment), end: { at: to, direction: direction ?? chord } };
    }
    case 'arc': {
      const { arc } = segment;
      const sense = Math.sign(arc.endAngle - arc.startAngle);
      const arrowAt = (angle: number): Arrow => ({
        at: pointOn(arc, angle),
        direction: times(spoke(arc, angle + 90), sense),
      });
      return { middle: arrowAt((arc.startAngle + arc.endAngle) / 2), end: arrowAt(arc.endAngle) };
    }
  }
}

/** `tip` and the unit vector `direction` are on the paper. Heads are never dashed or filled. */
export function arrowHead(tip: Point, direction: Point, stroke: Stroke): Figure {
  const wing = (angle: number): Point => plus(tip, times(turn(direction, angle), WING_LENGTH));
  return {
    kind: 'figure',
    steps: [
      { kind: 'move', to: wing(WING_ANGLE) },
      { kind: 'line', to: tip },
      { kind: 'line', to: wing(-WING_ANGLE) },
    ],
    pen: { colour: lineColourOf(stroke), width: stroke.width },
  };
}

export function* drawArrows({ stroke, at, segments, line }: Path, view: View): Marks {
  if (!stroke.middleArrows && !stroke.endArrows) return;
  const closing: Segment[] = stroke.closed || stroke.fill ? [{ kind: 'line', line, to: at }] : [];
  let from = at;
  for (const segment of segments.concat(closing)) {
    const { middle, end } = arrowsOn(segment, from);
    for (const arrow of [stroke.middleArrows && middle, stroke.endArrows && end]) {
      if (!arrow) continue;
      const direction = view.direction(arrow.direction);
      if (direction) yield arrowHead(view.place(arrow.at, segment.line), direction, stroke);
    }
    from = segment.to;
  }
}
