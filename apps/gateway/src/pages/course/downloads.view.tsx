import type { JSX } from 'preact';
import {
  type Course,
  GRADE_FORMATS,
  type GradeFormat,
  type GradeSheet,
  usualFormat,
} from '#libs/contests';
import type { Fields } from '../../http/form.js';
import { Tick } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Section } from '../../ui/parts.js';
import { withQuery } from '../../ui/with-query.js';
import { gradebookPath } from './course-path.js';

interface Props {
  course: Course;
  sheet: GradeSheet;
  section: string;
}

const FORMAT_LABELS: Record<GradeFormat, string> = {
  plain: 'Excel and Moodle',
  semicolon: 'Excel with semicolons and decimal commas',
  canvas: 'Canvas',
};

const scopeOf = ({ sheet, section }: Props): Fields => ({ assignment: sheet.only?.name, section });

export function downloadPath(
  props: Props,
  file: 'grades.csv' | 'sources.zip',
  more?: Fields,
): string {
  return withQuery(`${gradebookPath(props.course)}/${file}`, { ...scopeOf(props), ...more });
}

export function Downloads(props: Props): JSX.Element {
  const { course, sheet, section } = props;
  const whose = `${sheet.only?.title ?? 'All assignments'}, for ${section ? `section ${section}` : 'every student'}.`;
  return (
    <div class="epm-downloads">
      <Section title="Grades as CSV" about={`${whose} The roster's ID columns are kept.`}>
        <form action={`${gradebookPath(course)}/grades.csv`} data-download>
          {Object.entries(scopeOf(props)).map(
            ([name, value]) => value && <input type="hidden" name={name} value={value} />,
          )}
          <label class="form-label" for="format">
            Format
          </label>
          <select class="form-select mb-3" id="format" name="format">
            {GRADE_FORMATS.map((format) => (
              <option value={format} selected={format === usualFormat(sheet)}>
                {FORMAT_LABELS[format]}
              </option>
            ))}
          </select>
          <Tick label="A column for each problem" name="columns" value="problems" />
          <Tick label="0 for work that is overdue and missing" name="missing" value="zero" />
          <button class="btn mt-1">
            <Icon name="download" /> Download grades
          </button>
        </form>
      </Section>
      <Section
        title="Sources as a zip"
        about={`${whose} A folder for each problem and student, and an index.`}
      >
        <div class="epm-actions">
          <a class="btn" href={downloadPath(props, 'sources.zip')}>
            <Icon name="download" /> Every submission
          </a>
          <a class="btn" href={downloadPath(props, 'sources.zip', { only: 'counted' })}>
            <Icon name="download" /> Those that count
          </a>
        </div>
      </Section>
    </div>
  );
}
