import type { JSX } from 'preact';
import { scoreWithPoints } from '#libs/scoring';
import type { ProblemKey } from '#libs/store';
import { type Check, slowestMs, summarise, tally, type VerificationView } from '#libs/submissions';
import { counted } from '#libs/text';
import { Icon } from '../../ui/icon.js';
import { Row, Section, Time } from '../../ui/parts.js';
import { seconds } from '../../ui/units.js';
import { headlineOf } from '../problem/result.view.js';
import { TimeAxis, TimeBar } from './time-chart.view.js';
import { verifyPath } from './verify-path.js';

type Last = NonNullable<VerificationView['last']>;

const shortName = (path: string): string => path.replace(/^(submissions|\+sources\+)\//, '');

function Mark({ check: { outcome, expected, view } }: { check: Check }): JSX.Element {
  if (!outcome)
    return <Icon name={view.state === 'running' ? 'progress' : 'clock'} class="text-secondary" />;
  if (!outcome.reason && !expected) return <Icon name="circle" class="text-secondary" />;
  return (
    <span class={`epm-score epm-${outcome.reason ? 'danger' : 'success'}`}>
      <Icon name={outcome.reason ? 'circle-x' : 'circle-check'} />
      <span class="visually-hidden">{outcome.reason ? 'Not as expected' : 'As expected'}</span>
    </span>
  );
}

function describe({ outcome, attempt, view }: Check): string {
  if (!outcome) {
    const isMeasuring = view.state === 'running' && view.progress.measuring;
    return isMeasuring ? 'Waiting for the time limit' : headlineOf(attempt.submission, view);
  }
  return `Got ${outcome.result.verdict}: ${scoreWithPoints(outcome.result)}`;
}

function Solution({ problem, check }: { problem: ProblemKey; check: Check }): JSX.Element {
  const { path, expected, limitMs, outcome } = check;
  const tests = outcome?.result.tests ?? [];
  return (
    <li>
      <div class="epm-solution">
        <Mark check={check} />
        <div>
          {outcome ? (
            <a
              class="fw-medium"
              href={`${verifyPath(problem)}?solution=${encodeURIComponent(path)}`}
            >
              {shortName(path)}
            </a>
          ) : (
            <span class="fw-medium">{shortName(path)}</span>
          )}
          <div class="text-secondary">
            {expected ? `Expected ${expected}` : 'Nothing expected'} · {describe(check)}
          </div>
          {outcome?.reason && <div class="epm-score epm-danger">{outcome.reason}</div>}
        </div>
      </div>
      <span class="epm-slowest">{tests.length > 0 && seconds(slowestMs(tests))}</span>
      <TimeBar tests={tests} limitMs={limitMs} />
    </li>
  );
}

function Summary({ last, current }: { last: Last; current: number }): JSX.Element {
  const { checks, done, version, account, startedAt } = last;
  const { judged, disagreeing } = tally(checks);
  const tone = disagreeing > 0 ? 'epm-danger' : 'epm-success';
  return (
    <div class={`epm-callout epm-verdict ${done ? tone : ''}`}>
      {done ? (
        <Icon name={disagreeing > 0 ? 'circle-x' : 'circle-check'} />
      ) : (
        <span class="spinner-border spinner-border-sm" />
      )}
      <div class="flex-fill">
        <h2>{summarise(checks)}</h2>
        Version {version}, started by {account}, <Time at={startedAt} />.{' '}
        {version !== current && (
          <strong>The problem has changed since: verify version {current}.</strong>
        )}
        {!done && (
          <progress class="epm-bar w-100" value={judged} max={checks.length} aria-hidden="true" />
        )}
      </div>
    </div>
  );
}

/** The part of the page that changes while solutions are being judged. */
export function Report({
  problem,
  view: { current, last },
}: {
  problem: ProblemKey;
  view: VerificationView;
}): JSX.Element {
  if (!last) {
    return (
      <Section title="Not verified yet">
        {current.manifest.origin === 'icpc'
          ? 'Each solution under submissions/ should get the verdict that its folder names.'
          : `A solution named after the problem, such as ${problem.problem}.cc, should be accepted. ` +
            `Others, such as incorrect-${problem.problem}.cc, should fail as their names say.`}
      </Section>
    );
  }
  const { checks, skipped } = last;
  // Until a test has run, the limit may be a guess that is about to be replaced.
  const timed = checks.filter(({ outcome }) => outcome?.result.tests.length);
  return (
    <>
      <section class="card mb-4 epm-result" aria-label="Solutions">
        <Summary last={last} current={current.number} />
        <div class="epm-chart-head text-secondary">
          <span>CPU time of the slowest test, with a mark for each test</span>
          <TimeAxis limitsMs={timed.map(({ limitMs }) => limitMs)} />
        </div>
        <ul class="epm-chart">
          {checks.map((check) => (
            <Solution problem={problem} check={check} />
          ))}
        </ul>
      </section>
      {skipped.length > 0 && (
        <Section
          title={`${counted(skipped.length, 'file')} skipped`}
          rows={skipped.map(({ path, reason }) => (
            <Row title={shortName(path)} about={reason} />
          ))}
        />
      )}
    </>
  );
}
