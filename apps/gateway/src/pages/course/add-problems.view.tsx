import type { JSX } from 'preact';
import type { Choice, Course } from '#libs/contests';
import type { OpenList } from '#libs/projects';
import type { Sitting } from '#libs/store';
import { counted } from '#libs/text';
import { Form, Select, useRefused } from '../../ui/form.js';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { coursePage, Subheading } from './course-parts.js';
import { assignmentPath } from './course-path.js';

/** With more choices than this, other projects start folded. */
const SHOWN_AT_ONCE = 20;

interface Props {
  course: Course;
  sitting: Sitting;
  choices: Choice[];
  lists: OpenList[];
}

function Picker({ course, sitting, choices }: Props): JSX.Element {
  const action = assignmentPath(course, sitting.name, 'problems', 'add');
  const refused = useRefused(action);
  const tick = ({ project, problem, title }: Choice): JSX.Element => {
    const name = `add:${project}/${problem}`;
    return (
      <label class="form-check" data-choice={`${title} ${problem} ${project}`}>
        <input type="checkbox" class="form-check-input" name={name} checked={!!refused?.[name]} />
        <span class="form-check-label">
          {title} {title !== problem && <span class="text-secondary">{problem}</span>}
        </span>
      </label>
    );
  };
  return (
    <Form action={action}>
      <input
        type="search"
        id="problem-search"
        class="form-control mb-3"
        aria-label="Find a problem"
        placeholder="Find a problem"
        hidden
      />
      {[...new Set(choices.map(({ project }) => project))].map((group) => (
        <details class="mb-2" open={group === course.project || choices.length <= SHOWN_AT_ONCE}>
          <summary>{group === course.project ? 'In this course' : `Copy from ${group}`}</summary>
          <div class="epm-ticks">
            {choices.filter(({ project }) => project === group).map(tick)}
          </div>
        </details>
      ))}
      <button class="btn btn-primary mt-2">Add to the assignment</button>
    </Form>
  );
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
          <Picker {...props} />
        ) : (
          <p class="mb-0">
            There is none left to choose. Import or push some to{' '}
            <a href={`/projects/${course.project}`}>the course's project</a>.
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
