export const MAX_DRAWING_BYTES = 4 * 2 ** 20;
export const MAX_LINE_LENGTH = 1000;
export const MAX_FAULTS_NAMED = 5;

/** Totals for one file. A title counts again on each sheet, since it is drawn again. */
export const TOTALS = {
  pages: 2000,
  commands: 100_000,
  'characters of text': 500_000,
} as const;

/** Leaves room to add up every command's numbers without overflow. */
export const MAX_COORDINATE = 1e300;

/** How far from the sheet's corner a point may fall, in points. Viewers misdraw larger numbers. */
export const MAX_REACH = 1e6;
