/** The most that each ratio may be. */
export const TARGETS = {
  testVsBare: 2,
  testVsContainer: 0.025,
  testVsIsolate: 0.6,
  classBurst: 0.85,
  classBurstTuned: 1.2,
  idleLatency: 2.5,
  siteGrowth: 1.5,
  workerScaling: 1.11,
  largeOutput: 3,
};
const COMPARISON_MB = 150;
const GATEWAY_MB = 500;
const LEVEL_GROWTH = 1.1;

export const rounded = (number, digits = 3) => Number(number.toPrecision(digits));

export function asJson(report) {
  const round = (_, value) =>
    typeof value === 'number' && !Number.isInteger(value) ? rounded(value, 5) : value;
  return JSON.stringify(report, round);
}

const outcome = (isMet) => (isMet ? 'met' : 'MISSED');
const megabytes = (number) => `${Math.round(number)} MB`;

function pairRow(name, { ours, baseline, ratio, unit, reason }, target) {
  if (ratio === null) return [name, '-', '-', '-', String(target), `not measured: ${reason}`];
  const times = [ours, baseline].map((time) => `${rounded(time)} ${unit}`);
  return [name, ...times, String(rounded(ratio)), String(target), outcome(ratio <= target)];
}

function pairRows(report) {
  return Object.entries(TARGETS).flatMap(([key, target]) => {
    if (!report[key]) return [];
    const steps = Object.entries(report[key].steps ?? {});
    return [
      pairRow(key, report[key], target),
      ...steps.map(([name, step]) => pairRow(`  ${name}`, step, target)),
    ];
  });
}

function* otherRows({ largeOutput, underLoad, workerMemory }) {
  if (largeOutput) {
    const { peakMb } = largeOutput;
    const target = [`under ${megabytes(COMPARISON_MB)}`, outcome(peakMb < COMPARISON_MB)];
    yield ['Memory of the comparison', megabytes(peakMb), ...target];
  }
  if (underLoad) {
    const { browsers, pageMs, errors, gatewayPeakMb, cpuMs } = underLoad;
    const times = ['p50', 'p95', 'p99'].map((name) => `${name} ${rounded(pageMs[name])} ms`);
    yield [`Pages, with ${browsers} browsers and a burst`, times.join(', ')];
    yield ['Errors meanwhile', String(errors), 'none', outcome(errors === 0)];
    const target = [`under ${megabytes(GATEWAY_MB)}`, outcome(gatewayPeakMb < GATEWAY_MB)];
    yield ["The gateway's peak memory", megabytes(gatewayPeakMb), ...target];
    for (const [when, { least, median, most, deviation }] of Object.entries(cpuMs)) {
      const span = `${rounded(median)} ms (${rounded(least)} to ${rounded(most)})`;
      yield [
        `A CPU-bound solution, ${when === 'idle' ? when : 'in the burst'}`,
        `${span}, deviation ${rounded(100 * deviation, 2)}%`,
      ];
    }
  }
  if (workerMemory) {
    const { jobs, halfwayMb, endMb, growth } = workerMemory;
    const figures = `${megabytes(endMb)} (${megabytes(halfwayMb)} halfway)`;
    yield [
      `A worker's memory after ${jobs} jobs`,
      figures,
      'level',
      outcome(growth <= LEVEL_GROWTH),
    ];
  }
}

function table(heading, rows) {
  if (rows.length === 0) return [];
  const all = [heading, ...rows];
  const widths = heading.map((_, column) =>
    Math.max(...all.map((row) => row[column]?.length ?? 0)),
  );
  const line = (row) => row.map((cell, column) => cell.padEnd(widths[column])).join('  ');
  return [all.map((row) => line(row).trimEnd()).join('\n')];
}

export function asText(report) {
  const { cores, cpu, docker, node, scale, repeats, seconds } = report.run;
  return [
    ...table(['', 'Ours', 'Baseline', 'Ratio', 'At most', ''], pairRows(report)),
    ...table(['', 'Measured', 'Target', ''], [...otherRows(report)]),
    `${cores} cores of ${cpu}, Docker ${docker}, Node ${node}. ` +
      `Scale ${scale}, repeats ${repeats}, ${Math.round(seconds)} s.`,
  ].join('\n\n');
}
