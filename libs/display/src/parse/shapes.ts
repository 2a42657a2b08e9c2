import {
  type Arc,
  cornersAround,
  middleOf,
  minus,
  type Point,
  pointOn,
  spoke,
  times,
} from '../geometry.js';
import type { Dot, InfiniteLine, Label, Layout, Path, Segment, Stroke } from '../model.js';
import { readLabelStyle, readStroke } from './styles.js';
import type { Words } from './words.js';

const NO_ARROWS = { middleArrows: false, endArrows: false };

export function readLabel(words: Words, layout: Layout): Label {
  const style = readLabelStyle(words, layout);
  const at = words.point();
  return { kind: 'label', line: words.line, ...style, at, lines: words.text().split('\\') };
}

export function readStart(words: Words, layout: Layout): Path {
  const stroke = readStroke(words, layout);
  return { kind: 'path', line: words.line, stroke, at: words.point(), segments: [] };
}

export function readRectangle(words: Words, layout: Layout): Path {
  const { line } = words;
  const stroke = { ...readStroke(words, layout), ...NO_ARROWS, closed: true };
  const centre = words.point('XC', 'YC');
  const size = { x: words.number('WIDTH', 0), y: words.number('HEIGHT', 0) };
  const [at, ...others] = cornersAround({ centre, radii: times(size, 0.5), tilt: 0 });
  const segments = others.map((to): Segment => ({ kind: 'line', line, to }));
  return { kind: 'path', line, stroke, at, segments };
}

export function readInfiniteLine(words: Words, layout: Layout): InfiniteLine {
  const stroke: Stroke = { ...readStroke(words, layout), closed: false, fill: undefined };
  return { kind: 'infline', line: words.line, stroke, at: words.point(), angle: words.angle('A') };
}

function arcSegment(arc: Arc, line: number): Segment {
  return { kind: 'arc', line, arc, to: pointOn(arc, arc.endAngle) };
}

/** Reads an arc that stands alone. */
export function readArc(words: Words, layout: Layout): Path | Dot {
  const { line } = words;
  const stroke = { ...readStroke(words, layout), ...NO_ARROWS };
  const centre = words.point('XC', 'YC');
  if (/(pt|in)$/.test(words.peek())) {
    return { kind: 'dot', line, stroke, at: centre, radius: words.length('R') };
  }
  const x = words.number('R', 0);
  const radii = { x, y: words.hasMore() ? words.number('RY', 0) : x };
  const tilt = words.hasMore() ? words.angle('A') : 0;
  const [startAngle, endAngle] = words.hasMore()
    ? [words.angle('G1'), words.angle('G2')]
    : [0, 360];
  const arc = { centre, radii, tilt, startAngle, endAngle };
  const at = pointOn(arc, startAngle);
  return { kind: 'path', line, stroke, at, segments: [arcSegment(arc, line)] };
}

/** Reads a `line`, `curve` or `arc` that goes on from a point. */
export function readSegment(command: string, words: Words, from: Point): Segment {
  const { line } = words;
  if (command === 'line') return { kind: 'line', line, to: words.point() };
  if (command === 'curve') {
    const controls: [Point, Point] = [words.point('X1', 'Y1'), words.point('X2', 'Y2')];
    return { kind: 'curve', line, controls, to: words.point('X3', 'Y3') };
  }
  const radii = { x: words.number('RX', 0), y: words.number('RY', 0) };
  const [tilt, startAngle, endAngle] = [words.angle('A'), words.angle('G1'), words.angle('G2')];
  const centre = minus(from, spoke({ radii, tilt }, startAngle));
  return arcSegment({ centre, radii, tilt, startAngle, endAngle }, line);
}

/** The points of a segment that automatic bounds take in. */
export function landmarksOf(segment: Segment, from: Point): Point[] {
  switch (segment.kind) {
    case 'line':
      return [segment.to];
    case 'curve':
      return [middleOf(from, segment).at, segment.to];
    case 'arc':
      return cornersAround(segment.arc);
  }
}
