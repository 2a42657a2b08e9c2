import type { ComponentChildren, JSX } from 'preact';
import { OPERATOR } from '#libs/accounts';
import { parseTime } from '#libs/names';
import { isAboutList, type LogPage, type LogQuery, MAX_FILTER_LENGTH } from '#libs/projects';
import { type ShownLine, submitOf } from '#libs/projects';
import type { Fields } from '../../http/form.js';
import { PageLinks } from '../../ui/pager.js';
import { Time } from '../../ui/parts.js';
import { Score } from '../../ui/verdict.js';
import { withQuery } from '../../ui/with-query.js';
import { viewPath } from './view-path.js';

export const inSeconds = (seconds: number): string => `${seconds.toFixed(3)} s`;

interface LineProps {
  line: ShownLine;
  /** The project whose log it is, which its lines need not name. */
  within?: string;
}

function Subject({ line, within }: LineProps): JSX.Element {
  const { project, name, isViewable } = line;
  const place = name ? project && project !== within && `in ${project}` : project;
  const words = [isAboutList(line) && 'list', name, place];
  const text = words.filter(Boolean).join(' ');
  return project && name && isViewable ? <a href={viewPath(project, name)}>{text}</a> : <>{text}</>;
}

function details(line: ShownLine): ComponentChildren {
  const { account, project, name, isViewable, data } = line;
  const submit = submitOf(line);
  if (!submit) return data.join(' ').replaceAll(';', ' ');
  const { seconds, run, verdict } = submit;
  return (
    <>
      <Score {...submit} />
      {seconds !== null && verdict !== 'CE' && <span>{inSeconds(seconds)}</span>}
      {run && <span>{run}</span>}
      {project && name && isViewable && (
        <a
          href={withQuery(viewPath(project, name), { account })}
          aria-label={`Submissions of ${account} to ${name}`}
        >
          Submissions
        </a>
      )}
    </>
  );
}

function Line({ line, within }: LineProps): JSX.Element {
  const time = parseTime(line.time);
  return (
    <li>
      <span class="epm-log-time text-secondary">
        {time ? <Time at={time.toISOString()} /> : line.time}
      </span>
      <span class="epm-log-deed">
        <span class="fw-medium">
          {line.account === OPERATOR.account ? 'The operator' : line.account}
        </span>{' '}
        <span class="epm-badge">{line.type}</span> <Subject line={line} within={within} />
      </span>
      <span class="epm-log-details">{details(line)}</span>
    </li>
  );
}

function remark({ lines, isCut }: LogPage, { filter, before }: LogQuery): string | null {
  if (isCut) return 'A page searches only so far back. Older lines may hold more.';
  if (lines.length > 0) return null;
  if (filter?.trim()) return 'No line matches the filter.';
  return before ? 'There are no older lines.' : 'There is nothing to show yet.';
}

interface LogProps extends Pick<LineProps, 'within'> {
  log: LogPage;
  query: LogQuery;
  path: string;
  /** The rest of the page's query. */
  kept?: Fields;
  /** Whether it holds changes to accounts, and no submits. */
  isOfAccounts?: boolean;
}

export function Log({ log, query, path, kept = {}, isOfAccounts, within }: LogProps): JSX.Element {
  const { filter, before } = query;
  const example = isOfAccounts
    ? { filter: 'ada&-create bob', finds: 'lines on ada other than a creation, and all on bob' }
    : { filter: 'submit&-AC push', finds: 'failed submits, and pushes' };
  const note = log.fault ? null : remark(log, query);
  const linkTo = (place?: string): string =>
    `${withQuery(path, { ...kept, filter, before: place })}#log`;
  return (
    <section class="card mb-4" aria-label="Log" id="log">
      <form class="card-header d-block" action={`${path}#log`} role="search">
        <h2 class="card-title mb-2">Log</h2>
        {Object.entries(kept).map(
          ([name, value]) => value && <input type="hidden" name={name} value={value} />,
        )}
        <div class="d-flex gap-2">
          <input
            type="search"
            class="form-control"
            name="filter"
            value={filter}
            maxlength={MAX_FILTER_LENGTH}
            autocapitalize="none"
            aria-label="Filter"
            aria-describedby="filter-hint"
          />
          <button class="btn flex-shrink-0">Filter</button>
        </div>
        <div class="form-hint mt-1" id="filter-hint">
          Space is or, &amp; is and, -word is not: <code>{example.filter}</code> finds{' '}
          {example.finds}.
        </div>
      </form>
      {log.fault && (
        <p class="card-body epm-log-fault mb-0" role="alert">
          {log.fault}
        </p>
      )}
      {log.lines.length > 0 && (
        <ol class="epm-rows epm-log">
          {log.lines.map((line) => (
            <Line line={line} within={within} />
          ))}
        </ol>
      )}
      {note && <p class="card-body text-secondary mb-0">{note}</p>}
      <PageLinks
        of="the log"
        links={{ Newest: before && linkTo(), Older: log.older && linkTo(log.older) }}
      />
    </section>
  );
}
