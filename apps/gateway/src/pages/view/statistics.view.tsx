import type { JSX } from 'preact';
import {
  type CountedProblem,
  OUTCOMES,
  type ProblemStatistics,
  type SubmitOutcome,
} from '#libs/projects';
import { Section } from '../../ui/parts.js';
import { toneOf } from '../../ui/verdict.js';
import { inSeconds } from './log.view.js';
import { viewPath } from './view-path.js';

const LABELS: Record<SubmitOutcome, string> = {
  AC: 'Accepted',
  PE: 'Format error',
  WA: 'Wrong answer',
  TLE: 'Time limit',
  MLE: 'Memory limit',
  OLE: 'Output limit',
  RTE: 'Run-time error',
  CE: 'Compile error',
  JE: 'Judge error',
  part: 'Passed a partial run',
};

const STILL_COUNTING = 'Part of the log has yet to be counted. Reload to go on.';

const FIGURES: Record<string, (statistics: ProblemStatistics) => string | number> = {
  Submissions: ({ submissions }) => submissions,
  'Accounts that tried': ({ tried }) => tried,
  'Accounts that solved': ({ solved }) => solved,
  'Fastest accepted': ({ fastestSeconds }) =>
    fastestSeconds === null ? '–' : inSeconds(fastestSeconds),
};

interface Share {
  label: string;
  count: number;
  percent: string;
  outcome: SubmitOutcome;
}

function sharesOf({ outcomes, submissions }: ProblemStatistics): Share[] {
  return OUTCOMES.flatMap((outcome) => {
    const count = outcomes[outcome];
    if (!count) return [];
    const percent = Math.round((100 * count) / submissions) || '<1';
    return { outcome, count, label: LABELS[outcome], percent: `${percent}%` };
  });
}

const toneClass = (outcome: SubmitOutcome): string =>
  outcome === 'part' ? '' : `epm-${toneOf(outcome)}`;

export function StatisticsCard({ statistics }: { statistics: ProblemStatistics }): JSX.Element {
  return (
    <Section title="Statistics" about={statistics.isBehind && STILL_COUNTING}>
      <div class="epm-statistics">
        <dl class="epm-figures">
          {Object.entries(FIGURES).map(([label, figure]) => (
            <div>
              <dt>{label}</dt>
              <dd>{figure(statistics)}</dd>
            </div>
          ))}
        </dl>
        {statistics.submissions > 0 && (
          <table class="epm-shares" aria-label="Verdicts">
            <tbody>
              {sharesOf(statistics).map(({ outcome, label, count, percent }) => (
                <tr>
                  <th scope="row">{label}</th>
                  <td>
                    <progress
                      class={`epm-bar ${toneClass(outcome)}`}
                      value={count}
                      max={statistics.submissions}
                      aria-hidden="true"
                    />
                  </td>
                  <td>{count}</td>
                  <td class="text-secondary">{percent}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </div>
    </Section>
  );
}

/** One bar, cut by verdict. */
function Strip({ statistics }: { statistics: ProblemStatistics }): JSX.Element | null {
  const shares = sharesOf(statistics);
  if (shares.length === 0) return null;
  const words = shares.map(({ label, percent }) => `${label} ${percent}`);
  const before = (index: number): number =>
    shares.slice(0, index).reduce((sum, { count }) => sum + count, 0);
  return (
    <svg
      class="epm-strip"
      viewBox={`0 0 ${statistics.submissions} 1`}
      preserveAspectRatio="none"
      role="img"
      aria-label={words.join(', ')}
    >
      {shares.map(({ outcome, count }, index) => (
        <rect class={toneClass(outcome)} x={before(index)} width={count} height="1">
          <title>{words[index]}</title>
        </rect>
      ))}
    </svg>
  );
}

export function StatisticsTable({ problems }: { problems: CountedProblem[] }): JSX.Element {
  return (
    <section class="card mb-4" aria-label="Statistics">
      <div class="card-header d-block">
        <h2 class="card-title">Statistics</h2>
        {problems.some(({ statistics }) => statistics.isBehind) && (
          <p class="text-secondary mb-0 mt-1">{STILL_COUNTING}</p>
        )}
      </div>
      <div
        class="table-responsive"
        tabindex={0}
        role="group"
        aria-label="Statistics of each problem"
      >
        <table class="table card-table epm-counts">
          <thead>
            <tr>
              {['Problem', ...Object.keys(FIGURES), 'Accepted', 'Verdicts'].map((label) => (
                <th scope="col">{label}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {problems.map(({ project, problem, title, statistics }) => (
              <tr>
                <th scope="row">
                  <a href={viewPath(project, problem)}>{title}</a>
                </th>
                {Object.values(FIGURES).map((figure) => (
                  <td>{figure(statistics)}</td>
                ))}
                <td>
                  {sharesOf(statistics).find(({ outcome }) => outcome === 'AC')?.percent ?? '–'}
                </td>
                <td>
                  <Strip statistics={statistics} />
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}
