import type { JSX } from 'preact';
import type { Course } from '#libs/contests';
import { isFor } from '#libs/projects';
import type { Extension, Sitting, Stamp } from '#libs/store';
import { Field, Form, RemoveButton } from '../../ui/form.js';
import { Row, Section } from '../../ui/parts.js';
import { MomentField } from '../plans/plan-fields.js';
import { describeExtension, moment } from './course-parts.js';
import { assignmentPath, studentPath } from './course-path.js';

interface Props {
  course: Course;
  sitting: Sitting;
}

export const describeStamp = (course: Course, { by, at }: Stamp): string =>
  `by ${by} on ${moment(course, at)}`;

/** Their names end in the assignment's, since one page may have them for several. */
export function ExtensionFields(props: Props & { extension?: Extension }): JSX.Element {
  const { course, sitting, extension } = props;
  const count = (number = 0): string => (number ? String(number) : '');
  return (
    <div class="epm-pair">
      <Field
        label="Extra days"
        name={`days:${sitting.name}`}
        value={count(extension?.days)}
        hint="Move the due and closing times."
        inputmode="numeric"
      />
      <MomentField
        label="Or a new deadline"
        name={`until:${sitting.name}`}
        at={extension?.until}
        zone={course.plan.settings.zone}
        hint="Nothing is late, or closes, before it."
      />
      {sitting.submitLimit !== null && (
        <Field
          label="Extra submits"
          name={`submits:${sitting.name}`}
          value={count(extension?.submits)}
          hint="For each problem."
          inputmode="numeric"
        />
      )}
    </div>
  );
}

export function Extensions({ course, sitting }: Props): JSX.Element {
  const { plan, actor } = course;
  const students = plan.solvers().filter((student) => isFor(sitting, student));
  const rows = students.flatMap((student) => {
    const extension = plan.extension(student.id, sitting.name);
    if (!extension) return [];
    return (
      <Row
        title={<a href={studentPath(course, student)}>{student.name}</a>}
        about={`${describeExtension(course, extension)}, ${describeStamp(course, extension)}`}
      >
        {!actor.readOnly && (
          <RemoveButton
            action={assignmentPath(course, sitting.name, 'remove-extension')}
            values={{ participant: student.id }}
            what={`the extension of ${student.name}`}
          />
        )}
      </Row>
    );
  });
  return (
    <Section title="Extensions" rows={rows} empty="Nobody has an extension.">
      {!actor.readOnly && students.length > 0 && (
        <Form action={assignmentPath(course, sitting.name, 'extend')}>
          <Field
            label="Student"
            name="student"
            hint="A name, an address or an account. A new extension replaces the one they had."
            list="students"
            autocomplete="off"
            verbatim
            required
          />
          <datalist id="students">
            {students.map(({ name, email, account }) => (
              <option value={email ?? account ?? name}>{name}</option>
            ))}
          </datalist>
          <ExtensionFields course={course} sitting={sitting} />
          <button class="btn">Grant extension</button>
        </Form>
      )}
    </Section>
  );
}
