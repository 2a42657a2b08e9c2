import { Fault } from '../fault.js';
import { type Bounds, minus, plus, type Point, stretch, unit } from '../geometry.js';
import { MAX_COORDINATE, MAX_REACH } from '../limits.js';
import type { Box } from './marks.js';

/** Dividing by a smaller span would overflow. */
const spanOrZero = (span: number): number => (Math.abs(span) < 1 / MAX_COORDINATE ? 0 : span);

/** Maps a page's body coordinates to the paper. */
export class View {
  /** The part of the room that the bounds take up. */
  readonly box: Box;
  private readonly factors: Point;
  private readonly corner: Point;

  constructor(
    room: Box,
    private readonly bounds: Bounds,
    scale: number | undefined,
  ) {
    const dx = spanOrZero(bounds.to.x - bounds.from.x);
    const dy = spanOrZero(bounds.to.y - bounds.from.y);
    // Bounds with no width or height borrow the other, and what they hold is centred.
    const across = Math.abs(dx || dy || 1);
    const up = Math.abs(dy || dx || 1);
    let x = room.width / across;
    let y = room.height / up;
    if (scale !== undefined) {
      x = Math.min(x, y / scale);
      y = x * scale;
    }
    const centre = { x: room.left + room.width / 2, y: room.top + room.height / 2 };
    const [width, height] = [across * x, up * y];
    this.box = { left: centre.x - width / 2, top: centre.y - height / 2, width, height };
    this.factors = { x: dx < 0 ? -x : x, y: dy < 0 ? y : -y };
    this.corner = minus(centre, stretch({ x: dx / 2, y: dy / 2 }, this.factors));
  }

  /** `line` is blamed if the point falls too far off to draw. */
  place(point: Point, line: number): Point {
    const placed = plus(this.corner, stretch(minus(point, this.bounds.from), this.factors));
    if (Math.abs(placed.x) <= MAX_REACH && Math.abs(placed.y) <= MAX_REACH) return placed;
    throw new Fault(line, "this lies too far outside the page's bounds to be drawn");
  }

  /** The unit vector on paper for a direction in the body, if it has one. */
  direction(vector: Point): Point | undefined {
    const along = unit(vector);
    return along && unit(stretch(along, this.factors));
  }
}
