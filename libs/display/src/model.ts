/** What a file describes. Lengths are in points; a `Point` is in its page's body coordinates. */
import type { Arc, Bounds, Curve, Point } from './geometry.js';

export const FAMILIES = ['serif', 'sans-serif', 'monospace'] as const;

export interface Font {
  size: number;
  colour: string;
  bold: boolean;
  italic: boolean;
  family: (typeof FAMILIES)[number];
  /** From one baseline to the next. */
  lineHeight: number;
}

export type Dash = 'dotted' | 'dashed';
export type Hatch = 'dots' | 'horizontal' | 'vertical';

export interface Stroke {
  width: number;
  colour: string;
  dash?: Dash;
  fill?: 'solid' | Hatch;
  extend?: 'forward' | 'backward';
  closed?: boolean;
  outlined?: boolean;
  middleArrows?: boolean;
  endArrows?: boolean;
}

/** Where a label lies from its point, and what lies behind it. */
export interface Placement {
  vertical?: 'above' | 'below';
  horizontal?: 'left' | 'right';
  backing?: 'box' | 'circle';
  outlined?: boolean;
}

/** The line of the file, for faults that show only when the page is laid out. */
interface Located {
  line: number;
}

export type Segment = Located &
  (
    { kind: 'line'; to: Point } | ({ kind: 'curve' } & Curve) | { kind: 'arc'; arc: Arc; to: Point }
  );

export interface Path extends Located {
  kind: 'path';
  stroke: Stroke;
  at: Point;
  segments: Segment[];
}

/** A circle whose radius is a length, so that no scale changes it. */
export interface Dot extends Located {
  kind: 'dot';
  stroke: Stroke;
  at: Point;
  radius: number;
}

export interface InfiniteLine extends Located {
  kind: 'infline';
  stroke: Stroke;
  at: Point;
  angle: number;
}

export interface Label extends Located, Placement {
  kind: 'label';
  font: Font;
  at: Point;
  lines: string[];
}

export type Shape = Path | Dot | InfiniteLine | Label;

/** One row of a title, head or foot. */
export interface Row {
  height: number;
  text?: { font: Font; left: string; centre: string; right: string };
}

export interface Margins {
  top: number;
  right: number;
  bottom: number;
  left: number;
}

/** What a layout sets for its pages, and a page may set for itself. */
export interface Settings {
  margins: Margins;
  background?: string;
  bounds?: Bounds;
  scale?: number;
}

export interface Layout extends Located {
  rows: number;
  columns: number;
  width: number;
  height: number;
  margins: Margins;
  title: Row[];
  fonts: Map<string, Font>;
  strokes: Map<string, Stroke>;
  settings: Settings;
}

export interface Page extends Located {
  settings: Settings;
  head: Row[];
  foot: Row[];
  levels: Map<number, Shape[]>;
  /** What the shapes cover; absent where there are none. */
  extent?: Bounds;
}

/** One page of the PDF. */
export interface Sheet {
  layout: Layout;
  pages: Page[];
}
