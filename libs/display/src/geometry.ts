export interface Point {
  x: number;
  y: number;
}

/** `from` is the lower left corner, and `to` the upper right. */
export interface Bounds {
  from: Point;
  to: Point;
}

/** A circle, stretched by `radii` and then turned by `tilt` degrees. */
export interface Ellipse {
  centre: Point;
  radii: Point;
  tilt: number;
}

/** The angles are the circle's, before it is stretched. */
export interface Arc extends Ellipse {
  startAngle: number;
  endAngle: number;
}

/** A cubic Bézier curve that goes on from the current point. */
export interface Curve {
  controls: [Point, Point];
  to: Point;
}

export const ORIGIN: Point = { x: 0, y: 0 };

export const plus = (a: Point, b: Point): Point => ({ x: a.x + b.x, y: a.y + b.y });
export const minus = (a: Point, b: Point): Point => ({ x: a.x - b.x, y: a.y - b.y });
export const times = (a: Point, factor: number): Point => ({ x: a.x * factor, y: a.y * factor });
export const stretch = (a: Point, by: Point): Point => ({ x: a.x * by.x, y: a.y * by.y });
export const halfway = (a: Point, b: Point): Point => times(plus(a, b), 0.5);

/** The vector of length 1 along `a`, unless `a` has no direction. */
export function unit(a: Point): Point | undefined {
  const length = Math.hypot(a.x, a.y);
  return length > 0 && length < Infinity ? { x: a.x / length, y: a.y / length } : undefined;
}

/** Exact along the axes, where very unequal scales would magnify a rounding error into a slope. */
export function heading(degrees: number): Point {
  const radians = ((degrees % 360) * Math.PI) / 180;
  const [x, y] = [Math.cos(radians), Math.sin(radians)];
  return degrees % 90 === 0 ? { x: Math.round(x), y: Math.round(y) } : { x, y };
}

export function turn(a: Point, degrees: number): Point {
  const { x: cos, y: sin } = heading(degrees);
  return { x: a.x * cos - a.y * sin, y: a.x * sin + a.y * cos };
}

/** The vector from an ellipse's centre to its point at an angle. */
export function spoke({ radii, tilt }: Omit<Ellipse, 'centre'>, degrees: number): Point {
  return turn(stretch(heading(degrees), radii), tilt);
}

export function pointOn(ellipse: Ellipse, degrees: number): Point {
  return plus(ellipse.centre, spoke(ellipse, degrees));
}

/** The corners of the rectangle that just holds an ellipse, counter-clockwise. */
export function cornersAround({ centre, radii: { x, y }, tilt }: Ellipse): [Point, ...Point[]] {
  const corner = (dx: number, dy: number): Point => plus(centre, turn({ x: dx, y: dy }, tilt));
  return [corner(-x, -y), corner(x, -y), corner(x, y), corner(-x, y)];
}

/** An arc as curves of at most a quarter turn. Turns past the first only retrace, so are dropped. */
export function curvesOf(arc: Arc): Curve[] {
  const asked = arc.endAngle - arc.startAngle;
  const sweep = Math.abs(asked) > 360 ? Math.sign(asked) * 360 + (asked % 360) : asked;
  const count = Math.ceil(Math.abs(sweep) / 90);
  const step = sweep / count;
  const handle = (4 / 3) * Math.tan((step * Math.PI) / 720);
  return Array.from({ length: count }, (_, index) => {
    const start = arc.startAngle + index * step;
    const to = pointOn(arc, start + step);
    return {
      controls: [
        plus(pointOn(arc, start), times(spoke(arc, start + 90), handle)),
        minus(to, times(spoke(arc, start + step + 90), handle)),
      ],
      to,
    };
  });
}

/** The middle of a curve, and its direction there. */
export function middleOf(from: Point, curve: Curve): { at: Point; direction: Point } {
  const [first, second] = curve.controls;
  const between = halfway(first, second);
  const before = halfway(halfway(from, first), between);
  const after = halfway(between, halfway(second, curve.to));
  return { at: halfway(before, after), direction: minus(after, before) };
}

/** The smallest bounds that hold both the given ones, if any, and a point. */
export function including(bounds: Bounds | undefined, point: Point): Bounds {
  const { from, to } = bounds ?? { from: point, to: point };
  return {
    from: { x: Math.min(from.x, point.x), y: Math.min(from.y, point.y) },
    to: { x: Math.max(to.x, point.x), y: Math.max(to.y, point.y) },
  };
}
