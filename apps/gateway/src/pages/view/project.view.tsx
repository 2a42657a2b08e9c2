import type { JSX } from 'preact';
import type { CountedProblem, LogPage, LogQuery } from '#libs/projects';
import type { SubmissionView } from '#libs/submissions';
import { Icon } from '../../ui/icon.js';
import { Heading, Row, Section, Time } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { Score } from '../../ui/verdict.js';
import { problemPath } from '../problem/problem-path.js';
import { Log } from './log.view.js';
import { StatisticsCard, StatisticsTable } from './statistics.view.js';
import { viewPath } from './view-path.js';

export interface AccountSubmissions {
  account: string;
  /** The newest. */
  views: SubmissionView[];
  total: number;
}

function Back({ href, label }: { href: string; label: string }): JSX.Element {
  return (
    <a class="epm-back" href={href}>
      <Icon name="arrow-left" />
      {label}
    </a>
  );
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
  project: string,
  problems: CountedProblem[],
  log: LogPage,
  query: LogQuery,
): PageReply {
  const title = `Activity in ${project}`;
  const body = (
    <>
      <Back href="/view" label="Your activity" />
      <Heading title={title}>
        <a href={`/projects/${project}`}>Open the project</a>
      </Heading>
      {problems.length > 0 && <StatisticsTable problems={problems} />}
      <Log log={log} query={query} path={viewPath(project)} />
    </>
  );
  return page(title, body, { island: 'lists', width: 'wide' });
}

export function problemLogPage(
  counted: CountedProblem,
  submissions: AccountSubmissions | null,
  log: LogPage,
  query: LogQuery,
): PageReply {
  const { project, problem, statistics } = counted;
  const title = `Activity on ${counted.title}`;
  const body = (
    <>
      <Back href={viewPath(project)} label={`Activity in ${project}`} />
      <Heading title={title}>
        <a href={problemPath(counted)}>Open the problem</a>
      </Heading>
      {submissions && <Submissions {...submissions} path={problemPath(counted)} />}
      <StatisticsCard statistics={statistics} />
      <Log log={log} query={query} path={viewPath(project, problem)} />
    </>
  );
  return page(title, body, { island: 'lists', width: 'wide' });
}
