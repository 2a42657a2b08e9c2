import type { JSX } from 'preact';
import { duration, type Minute } from '#libs/operations';
import { Time } from '../../../ui/parts.js';
import { countTop, dotPath, linePath, timeTop, type Values } from './plot.js';

const PERCENTILES = ['p50', 'p95', 'p99'] as const;

interface ChartProps {
  title: string;
  series: { name: string; values: Values }[];
  topOf: (most: number) => number;
  format: (value: number) => string;
}

function summarise({ title, series, format }: ChartProps): string {
  const parts = series.map(({ name, values }) => {
    const known = values.filter((value) => value !== null);
    const latest = known.at(-1);
    if (latest === undefined) return `${name}: no figures`;
    return `${name}: ${format(latest)} latest, ${format(Math.max(...known))} at most`;
  });
  return `${title} in the last hour. ${parts.join('; ')}.`;
}

/** Only the lines stretch with the card, so that labels keep their size on a phone. */
function Chart(chart: ChartProps): JSX.Element {
  const { title, series, topOf, format } = chart;
  const top = topOf(
    Math.max(0, ...series.flatMap(({ values }) => values.map((value) => value ?? 0))),
  );
  const lines = series.map(({ values }, index) => (
    <g class={`epm-series-${index}`}>
      <path d={linePath(values, top)} />
      <path class="epm-dots" d={dotPath(values, top)} />
    </g>
  ));
  return (
    <figure class="epm-chart">
      <figcaption>
        <span class="fw-medium me-auto">{title}</span>
        {series.length > 1 &&
          series.map(({ name }, index) => (
            <span class={`epm-legend epm-series-${index}`}>{name}</span>
          ))}
      </figcaption>
      <svg role="img" aria-label={summarise(chart)}>
        {[0, 50, 100].map((percent) => (
          <>
            <line x2="100%" y1={`${percent}%`} y2={`${percent}%`} />
            <text x="-8" y={`${100 - percent}%`} dy="4" text-anchor="end">
              {percent === 0 ? 0 : format((top * percent) / 100)}
            </text>
          </>
        ))}
        {Object.entries({ start: '1 h ago', middle: '30 min', end: 'now' }).map(
          ([anchor, label], index) => (
            <text x={`${index * 50}%`} y="100%" dy="18" text-anchor={anchor}>
              {label}
            </text>
          ),
        )}
        <svg viewBox="0 0 100 100" preserveAspectRatio="none">
          {lines.reverse()}
        </svg>
      </svg>
    </figure>
  );
}

function Figures({ history }: { history: Minute[] }): JSX.Element {
  const busy = history
    .filter(({ depth, finished, waitMs }) => !!depth || finished > 0 || waitMs)
    .reverse();
  return (
    <details class="card-footer">
      <summary class="text-secondary">The charts as a table</summary>
      <table class="epm-minutes">
        <caption>Minutes in which nothing happened are left out.</caption>
        <thead>
          <tr>
            {['Minute', 'Waiting', ...PERCENTILES, 'Finished'].map((heading) => (
              <th scope="col">{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {busy.map(({ start, depth, finished, waitMs }) => (
            <tr data-key={start}>
              <th scope="row">
                <Time at={start} />
              </th>
              <td>{depth ?? '–'}</td>
              {PERCENTILES.map((name) => (
                <td>{waitMs ? duration(waitMs[name]) : '–'}</td>
              ))}
              <td>{finished}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </details>
  );
}

export function Charts({ history }: { history: Minute[] }): JSX.Element {
  const counts = (title: string, values: Values): JSX.Element => (
    <Chart title={title} series={[{ name: 'Jobs', values }]} topOf={countTop} format={String} />
  );
  const waits = PERCENTILES.map((name) => ({
    name,
    values: history.map(({ waitMs }) => waitMs?.[name] ?? null),
  }));
  return (
    <>
      <div class="card-body epm-charts">
        {counts(
          'Queue depth',
          history.map(({ depth }) => depth),
        )}
        <Chart title="Waiting time" series={waits} topOf={timeTop} format={duration} />
        {counts(
          'Jobs finished a minute',
          history.map(({ finished }) => finished),
        )}
      </div>
      <Figures history={history} />
    </>
  );
}
