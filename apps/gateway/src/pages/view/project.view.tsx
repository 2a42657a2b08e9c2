import type { JSX } from 'preact';
import type { Name } from '#libs/names';
import {
  type CountedProblem,
  type Grants,
  type LogPage,
  type LogQuery,
  scopeOf,
} from '#libs/projects';
import type { SubmissionView } from '#libs/submissions';
import { Row, Section, Time } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { Score } from '../../ui/verdict.js';
import { problemPath } from '../problem/problem-path.js';
import { scopePage } from '../projects/scope.view.js';
import { Log } from './log.view.js';
import { StatisticsCard, StatisticsTable } from './statistics.view.js';
import { viewPath } from './view-path.js';

export interface AccountSubmissions {
  account: string;
  /** The newest. */
  views: SubmissionView[];
  total: number;
}

function Submissions({
  account,
  views,
  total,
  path,
}: AccountSubmissions & { path: string }): JSX.Element {
  const rows = views.map((view) => (
    <Row
      title={
        <a href={`${path}?attempt=${view.id}`}>
          <Time at={view.receivedAt} />
        </a>
      }
      about={[view.fileName, view.run].filter(Boolean).join(' · ')}
    >
      {view.state === 'done' ? <Score {...view} /> : <span class="epm-badge">{view.state}</span>}
    </Row>
  ));
  return (
    <Section
      title={`Submissions of ${account}`}
      about={total > views.length && `The newest ${views.length} of ${total}.`}
      rows={rows}
      empty="There are none."
    />
  );
}

export function projectLogPage(
  project: Name,
  may: Grants,
  problems: CountedProblem[],
  log: LogPage,
  query: LogQuery,
): PageReply {
  const title = `Activity in ${project}`;
  const body = (
    <>
      {problems.length > 0 && <StatisticsTable problems={problems} />}
      <Log log={log} query={query} path={viewPath(project)} within={project} />
    </>
  );
  return scopePage(title, [project], may, body, { island: 'lists' });
}

export function problemLogPage(
  counted: CountedProblem,
  may: Grants,
  submissions: AccountSubmissions | null,
  log: LogPage,
  query: LogQuery,
): PageReply {
  const { project, problem, statistics } = counted;
  const title = `Activity on ${counted.title}`;
  const body = (
    <>
      {submissions && <Submissions {...submissions} path={problemPath(counted)} />}
      <StatisticsCard statistics={statistics} />
      <Log log={log} query={query} path={viewPath(project, problem)} within={project} />
    </>
  );
  return scopePage(title, scopeOf(counted), may, body, { island: 'lists' });
}
