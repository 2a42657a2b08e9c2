/** What goes on the paper. Places are in points from the sheet's top left corner, y downward. */
import { type Curve, curvesOf, type Point } from '../geometry.js';
import type { Dash, Font, Hatch } from '../model.js';

export interface Paint {
  fill?: { colour: string; hatch?: Hatch };
  pen?: { colour: string; width: number; dash?: Dash };
}

export type Step =
  { kind: 'move' | 'line'; to: Point } | ({ kind: 'curve' } & Curve) | { kind: 'close' };

/** The steps are lazy, since one path can have hundreds of thousands. */
export interface Figure extends Paint {
  kind: 'figure';
  steps: Iterable<Step>;
}

export type Mark =
  | { kind: 'sheet'; width: number; height: number }
  | Figure
  | { kind: 'text'; text: string; font: Font; baseline: Point };

export type Marks = Generator<Mark, void>;

/** The width of a text, in points. */
export type Measure = (text: string, font: Font) => number;

export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export function* traceBox({ left, top, width, height }: Box): Generator<Step> {
  yield { kind: 'move', to: { x: left, y: top } };
  yield { kind: 'line', to: { x: left + width, y: top } };
  yield { kind: 'line', to: { x: left + width, y: top + height } };
  yield { kind: 'line', to: { x: left, y: top + height } };
  yield { kind: 'close' };
}

export function* traceCircle(centre: Point, radius: number): Generator<Step> {
  yield { kind: 'move', to: { x: centre.x + radius, y: centre.y } };
  const radii = { x: radius, y: radius };
  for (const curve of curvesOf({ centre, radii, tilt: 0, startAngle: 0, endAngle: 360 })) {
    yield { kind: 'curve', ...curve };
  }
  yield { kind: 'close' };
}
