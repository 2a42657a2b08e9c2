const ascending = (values) => values.toSorted((a, b) => a - b);

export const range = (length) => Array.from({ length }, (_, index) => index);

export function median(values) {
  const sorted = ascending(values);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** By nearest rank, and so always one of the values. */
export function percentile(values, percent) {
  return ascending(values)[Math.max(0, Math.ceil((percent * values.length) / 100) - 1)];
}

/** `deviation` is the sample's standard deviation, as a share of the mean. */
export function spreadOf(values) {
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  return {
    ...{ least: Math.min(...values), median: median(values), most: Math.max(...values) },
    deviation: Math.sqrt(squares / (values.length - 1)) / mean,
  };
}

/** Noise can make a difference of two times negative, which must not read as a target met. */
export function pair(unit, ourSamples, baselineSamples) {
  const [ours, baseline] = [median(ourSamples), median(baselineSamples)];
  const samples = { ours: ourSamples, baseline: baselineSamples };
  if (ours > 0 && baseline > 0) return { ours, baseline, ratio: ours / baseline, unit, samples };
  return { ours, baseline, ratio: null, unit, samples, reason: 'the noise exceeds the time' };
}

export const unmeasured = (reason) => ({ ours: null, baseline: null, ratio: null, reason });

/** Each side's samples, by name. Every round starts with another side, so that drift favours none. */
export async function interleave(rounds, sides, onSample = () => undefined) {
  const names = Object.keys(sides);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (const round of range(rounds)) {
    for (const turn of range(names.length)) {
      const name = names[(round + turn) % names.length];
      samples[name].push(await sides[name](round));
      onSample(`${name}, ${round + 1} of ${rounds}`, samples[name].at(-1));
    }
  }
  return samples;
}

export async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { ms: performance.now() - start, value };
}
