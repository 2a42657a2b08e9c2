/** Each halves into a round time. */
const TIME_TOPS_MS = [
  100, 200, 500, 1000, 2000, 4000, 10_000, 20_000, 60_000, 120_000, 240_000, 600_000, 1_800_000,
];

export type Values = (number | null)[];

/** The top of an axis that holds `most`, and whose middle is a whole number. */
export function countTop(most: number): number {
  for (let power = 1; ; power *= 10) {
    const top = [2, 4, 6, 10].map((step) => step * power).find((found) => found >= most);
    if (top) return top;
  }
}

export function timeTop(mostMs: number): number {
  return TIME_TOPS_MS.find((top) => top >= mostMs) ?? mostMs;
}

/** A path in a square of 100. It breaks where a value is missing. */
export function linePath(values: Values, top: number): string {
  const steps = values.map((value, index) => {
    if (value === null) return '';
    const x = (index / Math.max(1, values.length - 1)) * 100;
    const point = `${x.toFixed(1)} ${(100 - (value / top) * 100).toFixed(1)}`;
    return (values[index - 1] ?? null) === null ? `M${point}h0.01` : `L${point}`;
  });
  return steps.join('');
}

/** Only the values that have no neighbour, and so no line. */
export function dotPath(values: Values, top: number): string {
  const isMissing = (index: number): boolean => (values[index] ?? null) === null;
  return linePath(
    values.map((value, index) => (isMissing(index - 1) && isMissing(index + 1) ? value : null)),
    top,
  );
}
