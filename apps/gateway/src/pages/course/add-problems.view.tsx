import type { Choice, Course } from '#libs/contests';
import type { OpenList } from '#libs/projects';
import type { Sitting } from '#libs/store';
import { counted } from '#libs/text';
import { Form, Select } from '../../ui/form.js';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { PlanPicker } from '../plans/plan-picker.view.js';
import { coursePage, Subheading } from './course-parts.js';
import { assignmentPath } from './course-path.js';

interface Props {
  course: Course;
  sitting: Sitting;
  choices: Choice[];
  lists: OpenList[];
}

export function addProblemsPage(props: Props): PageReply {
  const { course, sitting, choices } = props;
  const lists = props.lists.filter(({ entries }) => entries.length > 0);
  const labels = Object.fromEntries(
    lists.map(({ ref, entries }) => [ref, `${ref} (${counted(entries.length, 'problem')})`]),
  );
  const title = `Add problems to ${sitting.title}`;
  return coursePage(
    course,
    title,
    <>
      <Subheading title={title}>
        <a class="btn" href={assignmentPath(course, sitting.name)}>
          Back to the assignment
        </a>
      </Subheading>
      <Section
        title="Choose problems"
        about="A problem is in one assignment at most. One from another project is copied, so the course keeps that version."
      >
        {choices.length > 0 ? (
          <PlanPicker
            plan={course.plan}
            action={assignmentPath(course, sitting.name, 'problems', 'add')}
            choices={choices}
            button="Add to the assignment"
          />
        ) : (
          <p class="mb-0">
            There is none left to choose. Import or push some to{' '}
            <a href={`/projects/${course.project}`}>the course's project</a>, or ask another
            project's owner for the privilege copy-from.
          </p>
        )}
      </Section>
      {lists.length > 0 && (
        <Section title="Or add a whole list">
          <Form action={assignmentPath(course, sitting.name, 'problems', 'add-list')}>
            <Select
              label="List"
              name="list"
              choices={lists.map(({ ref }) => ref)}
              labels={labels}
            />
            <button class="btn">Add the list's problems</button>
          </Form>
        </Section>
      )}
    </>,
  );
}
