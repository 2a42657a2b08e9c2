import type { JSX } from 'preact';
import { LANGUAGES } from '#libs/judge';
import { scoreWithPoints } from '#libs/scoring';
import type { Submission } from '#libs/store';
import type { SubmissionView } from '#libs/submissions';
import { Time } from '../../ui/parts.js';
import { seconds } from '../../ui/units.js';
import { problemPath } from './problem-path.js';
import { Score } from '../../ui/verdict.js';

interface Entry {
  submission: Submission;
  view: SubmissionView;
}

function HistoryRow({ submission, view }: Entry, number: number): JSX.Element {
  const { id, receivedAt, language, account, user, run } = submission;
  const times = view.state === 'done' ? view.tests.map(({ cpuMs }) => cpuMs) : [];
  const facts = [
    LANGUAGES.find((known) => known.id === language)?.name,
    times.length > 0 && seconds(times.reduce((a, b) => Math.max(a, b))),
    run && `only ${run}`,
    user !== account && `by ${user}`,
  ];
  return (
    <li class="epm-problem">
      <span class="text-secondary">#{number}</span>
      <a
        class="stretched-link epm-row-text"
        href={`${problemPath(submission)}?attempt=${id}#result`}
      >
        {view.state === 'done' ? (
          <Score verdict={view.verdict} score={scoreWithPoints(view)} />
        ) : view.state === 'cancelled' ? (
          'Cancelled'
        ) : (
          'Being judged'
        )}
      </a>
      <span class="epm-state">
        {facts.filter(Boolean).join(' · ')} · <Time at={receivedAt} />
      </span>
    </li>
  );
}

export function History({
  rows,
  total,
  solved,
}: {
  rows: Entry[];
  total: number;
  solved: boolean;
}): JSX.Element {
  return (
    <section class="card" aria-label="Submissions">
      <div class="card-header">
        <h2 class="card-title me-auto">Submissions</h2>
        {solved && <Score verdict="AC" score="Solved" />}
      </div>
      {total === 0 ? (
        <p class="card-body text-secondary mb-0">
          None yet. Runs are for trying things out; only a submission counts.
        </p>
      ) : (
        <ul class="epm-rows">{rows.map((row, index) => HistoryRow(row, total - index))}</ul>
      )}
      {total > rows.length && (
        <a class="card-footer" href="?history=all#history">
          Show all {total}
        </a>
      )}
    </section>
  );
}
