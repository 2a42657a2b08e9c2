import type { Converter } from './converter.js';
import type { Nodes } from './nodes.js';

/** The width of a printed statement's text. */
const PAGE_POINTS = 470;
const POINTS: Record<string, number> = {
  ...{ pt: 1, bp: 1, px: 0.75, mm: 2.845, cm: 28.45, in: 72.27, pc: 12, em: 11, ex: 5 },
  ...{ baselineskip: 13, textheight: 680, paperheight: 790, paperwidth: 610 },
};
const LENGTH = /^\{?\s*(\d{0,6}[.,]?\d{0,9})\s*\}?\s*\\?([a-z]*)/;

/** A length as a part of the statement's width, so that a layout scales with the page. Null if it is none. */
export function shareOf({ style }: Converter, length: string): number | null {
  const [, digits = '', unit = ''] = LENGTH.exec(length.trim()) ?? [];
  const widths: Record<string, number> = {
    ...{ textwidth: style.textWidth, columnwidth: style.textWidth },
    ...{ linewidth: style.lineWidth, hsize: style.lineWidth },
  };
  const each = widths[unit] ?? (POINTS[unit] ?? NaN) / PAGE_POINTS;
  const share = Number(digits.replace(',', '.') || 1) * each;
  return share > 0 ? Math.min(share, 1) : null;
}

export const lengthIn = (tex: Converter, nodes: Nodes): number | null =>
  shareOf(tex, tex.formulas.expand(nodes));

/** The style sheet sets --page. */
export const cssLength = (property: string, share: number | null): string =>
  share === null ? '' : `${property}:calc(${share.toFixed(3)}*var(--page));`;

/** Of options such as [width=3cm, clip]. */
export function optionIn(options: string, key: string): string {
  const found = new RegExp(`(?:^|,) ?${key} ?= ?(?:\\{([^{}]*)\\}|([^,]*))`).exec(options);
  return found?.[1] ?? found?.[2] ?? '';
}
