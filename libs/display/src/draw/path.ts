import { curvesOf, type Point } from '../geometry.js';
import type { Path } from '../model.js';
import { drawArrows } from './arrows.js';
import type { Marks, Step } from './marks.js';
import { paintOf } from './paint.js';
import type { View } from './view.js';

function* tracePath(path: Path, view: View): Generator<Step> {
  yield { kind: 'move', to: view.place(path.at, path.line) };
  for (const segment of path.segments) {
    const place = (point: Point): Point => view.place(point, segment.line);
    if (segment.kind === 'line') {
      yield { kind: 'line', to: place(segment.to) };
      continue;
    }
    for (const { controls, to } of segment.kind === 'arc' ? curvesOf(segment.arc) : [segment]) {
      yield { kind: 'curve', controls: [place(controls[0]), place(controls[1])], to: place(to) };
    }
  }
  if (path.stroke.closed || path.stroke.fill) yield { kind: 'close' };
}

export function* drawPath(path: Path, view: View): Marks {
  yield { kind: 'figure', steps: tracePath(path, view), ...paintOf(path.stroke) };
  yield* drawArrows(path, view);
}
