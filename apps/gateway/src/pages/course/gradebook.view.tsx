import type { JSX } from 'preact';
import {
  type Course,
  endsInJudgeError,
  failingTests,
  type GradeSheet,
  gradesIn,
  isBeingJudged,
  studentSections,
} from '#libs/contests';
import { counted } from '#libs/text';
import { Icon } from '../../ui/icon.js';
import { Pager } from '../../ui/pager.js';
import type { PageReply } from '../../ui/reply.js';
import { planPath } from '../plans/plan-path.js';
import { coursePage, Subheading, type Titles } from './course-parts.js';
import { assignmentPath, gradebookPath } from './course-path.js';
import { downloadPath, Downloads } from './downloads.view.js';
import { FailingTests } from './failing-tests.view.js';
import { GradeTable } from './grade-table.view.js';

const PAGE_LENGTH = 50;
const ORDERS = { name: 'By name', lowest: 'Lowest total first', highest: 'Highest total first' };

export interface GradebookFilter {
  /** Empty for all. It stays in every link, since an assistant's own stands in for one that is absent. */
  section: string;
  search: string;
  order: string;
}

interface Props {
  course: Course;
  sheet: GradeSheet;
  titles: Titles;
  filter: GradebookFilter;
  page: number;
}

function filtered(path: string, filter: GradebookFilter, page = 1): string {
  const query = new URLSearchParams({ ...filter, page: page > 1 ? String(page) : '' });
  for (const name of ['search', 'order', 'page']) if (!query.get(name)) query.delete(name);
  return `${path}?${query.toString()}`;
}

function Filter({ course, sheet, filter }: Props): JSX.Element {
  const sections = [...new Set([...studentSections(course.plan), filter.section])].filter(Boolean);
  const select = (name: 'section' | 'order', label: string, choices: string[][]): JSX.Element => (
    <select class="form-select" name={name} aria-label={label}>
      {choices.map(([value, text = value]) => (
        <option value={value} selected={value === filter[name]}>
          {text}
        </option>
      ))}
    </select>
  );
  return (
    <form class="card-header epm-filter" action={gradebookPath(course, sheet.only)} role="search">
      <input
        type="search"
        class="form-control"
        name="search"
        value={filter.search}
        maxlength={200}
        aria-label="Name, address or ID"
        placeholder="Name, address or ID"
      />
      {sections.length > 0 &&
        select('section', 'Section', [['', 'All sections'], ...sections.map((one) => [one])])}
      {select('order', 'Order', Object.entries(ORDERS))}
      <button class="btn">Show</button>
    </form>
  );
}

function Unsettled({ sheet }: Props): JSX.Element | null {
  const grades = sheet.reports.flatMap(gradesIn);
  const [waiting, failed] = [isBeingJudged, endsInJudgeError].map((is) => grades.filter(is).length);
  if (!waiting && !failed) return null;
  return (
    <div class="epm-callout epm-warning mb-3">
      <Icon name="alert-triangle" />
      <div>
        {!!waiting && `${counted(waiting, 'grade')} may change when the judge has caught up. `}
        {!!failed &&
          `For ${counted(failed, 'grade')}, the last submit met a judge error: mend the problem and rejudge it.`}
      </div>
    </div>
  );
}

function Grades(props: Props): JSX.Element {
  const { course, sheet, titles, filter } = props;
  const sign = filter.order === 'lowest' ? 1 : filter.order === 'highest' ? -1 : 0;
  const ordered = sheet.reports.toSorted((a, b) => sign * (a.total - b.total));
  const pages = Math.ceil(ordered.length / PAGE_LENGTH);
  const page = Math.max(1, Math.min(props.page, pages));
  return (
    <section class="card mb-4" aria-label="Grades">
      <Filter {...props} />
      {pages === 0 ? (
        <p class="card-body text-secondary mb-0">No student matches.</p>
      ) : (
        <GradeTable
          {...{ course, sheet, titles }}
          reports={ordered.slice((page - 1) * PAGE_LENGTH, page * PAGE_LENGTH)}
          linkTo={(name) =>
            filtered(planPath(course.plan, 'gradebook', 'assignments', name), filter)
          }
        />
      )}
      <Pager
        of="students"
        total={counted(ordered.length, 'student')}
        page={page}
        pages={pages}
        linkTo={(to) => filtered(gradebookPath(course, sheet.only), filter, to)}
      />
    </section>
  );
}

export function gradebookPage(props: Props): PageReply {
  const { course, sheet, titles, filter } = props;
  const { only } = sheet;
  const title = only ? `Grades for ${only.title}` : 'Gradebook';
  if (course.plan.solvers().length === 0)
    return coursePage(
      course,
      title,
      <p class="card card-body d-block">
        Grades appear here once <a href={planPath(course.plan, 'roster')}>the roster</a> has
        students.
      </p>,
    );
  const scope = { course, sheet, section: filter.section };
  return coursePage(
    course,
    title,
    <>
      <Subheading title={title}>
        {only && (
          <>
            <a class="btn" href={filtered(gradebookPath(course), filter)}>
              All assignments
            </a>
            <a class="btn" href={assignmentPath(course, only.name)}>
              Problems and extensions
            </a>
          </>
        )}
        <a class="btn btn-primary" href={downloadPath(scope, 'grades.csv')}>
          <Icon name="download" /> Export CSV
        </a>
      </Subheading>
      <Unsettled {...props} />
      <Grades {...props} />
      <FailingTests tests={failingTests(sheet.reports)} titles={titles} />
      <Downloads {...scope} />
    </>,
  );
}
