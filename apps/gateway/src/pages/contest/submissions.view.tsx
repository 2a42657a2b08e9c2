import type { JSX } from 'preact';
import { type InContest, labelsOf, type ListedSubmission } from '#libs/contests';
import { type SubmissionFilter, type SubmissionPage, WAITING } from '#libs/contests';
import { LANGUAGES } from '#libs/judge';
import { scoreWithPoints, VERDICT_NAMES } from '#libs/scoring';
import { counted } from '#libs/text';
import { Field, Select } from '../../ui/form.js';
import { Pager } from '../../ui/pager.js';
import { Time } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { Score } from '../../ui/verdict.js';
import { withQuery } from '../../ui/with-query.js';
import { planPath } from '../plans/plan-path.js';
import { problemPath } from '../problem/problem-path.js';
import { contestPage, entrantOf, Live } from './parts.view.js';

const OUTCOMES = { [WAITING]: 'Being judged', ...VERDICT_NAMES };

function Filter(entered: InContest, { problem, team, verdict }: SubmissionFilter): JSX.Element {
  const problems = [...labelsOf(entered)].map(
    ([name, label]) => [name, `${label}: ${name}`] as const,
  );
  return (
    <form class="epm-filter" role="search">
      <Select
        label="Problem"
        name="problem"
        value={problem}
        choices={problems.map(([name]) => name)}
        labels={Object.fromEntries(problems)}
        none="Any"
      />
      {entered.role === 'owner' && (
        <Field label={entrantOf(entered.plan)} name="team" value={team} placeholder="Any" />
      )}
      <Select
        label="Verdict"
        name="verdict"
        value={verdict}
        choices={Object.keys(OUTCOMES)}
        labels={OUTCOMES}
        none="Any"
      />
      <button class="btn mb-3">Filter</button>
    </form>
  );
}

function SubmissionRow({ plan, project, role }: InContest, row: ListedSubmission): JSX.Element {
  const { id, problem, label, name, verdict, points, minute, receivedAt } = row;
  const language = LANGUAGES.find((known) => known.id === row.language)?.name;
  const facts = [language, minute === null ? 'does not count' : `minute ${minute}`];
  return (
    <li data-key={id}>
      <span class="epm-tag">{label ?? '–'}</span>
      <div class="epm-row-text">
        <a href={`${problemPath({ project, problem })}?attempt=${id}#result`}>
          {role === 'owner' ? `${name}: ${problem}` : problem}
        </a>
        <div class="text-secondary">
          <Time at={receivedAt} /> · {facts.filter(Boolean).join(' · ')}
        </div>
      </div>
      {verdict ? (
        <Score verdict={verdict} score={scoreWithPoints({ score: OUTCOMES[verdict], points })} />
      ) : (
        <span class="text-secondary">{OUTCOMES[WAITING]}</span>
      )}
      {role === 'owner' && (
        <a class="btn btn-sm" href={`${planPath(plan, 'rejudge')}?submission=${id}`}>
          Rejudge
        </a>
      )}
    </li>
  );
}

export function submissionsPage(
  entered: InContest,
  filter: SubmissionFilter,
  { rows, total, page, pages }: SubmissionPage,
  work: string,
): PageReply {
  const isFiltered = Object.values(filter).some(Boolean);
  const body = (
    <>
      <Live id="submission-filter">{Filter(entered, filter)}</Live>
      <Live id="submissions" follows={['work', work]}>
        <section class="card" aria-label="Submissions">
          <div class="card-header">
            <h2 class="card-title">{counted(total, 'submission')}</h2>
          </div>
          {total > 0 ? (
            <ul class="epm-rows">{rows.map((row) => SubmissionRow(entered, row))}</ul>
          ) : (
            <p class="card-body text-secondary mb-0">
              {isFiltered ? 'None fits this filter.' : 'Nothing has been submitted yet.'}
            </p>
          )}
        </section>
        <Pager
          of="submissions"
          class="my-3"
          page={page}
          pages={pages}
          linkTo={(to) => withQuery('', { ...filter, page: String(to) })}
        />
      </Live>
    </>
  );
  return contestPage(entered, 'Submissions', body);
}
