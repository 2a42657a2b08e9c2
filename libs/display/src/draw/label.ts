import type { Point } from '../geometry.js';
import type { Label } from '../model.js';
import { type Marks, type Measure, traceBox, traceCircle } from './marks.js';

/** How far letters reach below the baseline, as a share of the line's height. */
const DESCENT = 0.2;

/** `at` is the label's point on the paper. */
export function* drawLabel(label: Label, at: Point, measure: Measure): Marks {
  const { font, backing, vertical, horizontal } = label;
  const { lineHeight } = font;
  const lines = label.lines.map((text) => ({ text, width: measure(text, font) }));
  const width = Math.max(...lines.map((line) => line.width));
  const height = lines.length * lineHeight;
  const padding = font.size / 2;
  const gap = backing === 'box' ? 2 * padding : padding;

  // The block runs from one line above the first baseline down to the last baseline.
  const left =
    at.x + { left: -width - gap, centre: -width / 2, right: gap }[horizontal ?? 'centre'];
  const top =
    at.y +
    {
      above: -height - gap,
      centre: -height / 2 - DESCENT * lineHeight,
      below: gap - 1.5 * DESCENT * lineHeight,
    }[vertical ?? 'centre'];

  const paint = {
    fill: { colour: 'white' },
    pen: label.outlined ? { colour: 'black', width: 1 } : undefined,
  };
  if (backing === 'box') {
    const steps = traceBox({
      left: left - padding,
      top,
      width: width + 2 * padding,
      height: height + padding,
    });
    yield { kind: 'figure', steps, ...paint };
  } else if (backing === 'circle') {
    const farCorners = lines.map((line, index) =>
      Math.hypot(line.width / 2, (Math.abs(2 * index + 1 - lines.length) + 1) * (lineHeight / 2)),
    );
    const centre = { x: left + width / 2, y: top + height / 2 + DESCENT * lineHeight };
    const steps = traceCircle(centre, Math.max(...farCorners) + font.size / 10);
    yield { kind: 'figure', steps, ...paint };
  }

  // Without a backing, lines are flush on the side that faces the point.
  const indent = backing || !horizontal ? 0.5 : Number(horizontal === 'left');
  for (const [index, line] of lines.entries()) {
    const baseline = { x: left + indent * (width - line.width), y: top + (index + 1) * lineHeight };
    yield { kind: 'text', text: line.text, font, baseline };
  }
}
