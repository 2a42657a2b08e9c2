import type { Course } from '#libs/contests';
import { Field, Form } from '../../ui/form.js';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { EndPlan, ZoneChoice } from '../plans/plan-fields.js';
import { planPath } from '../plans/plan-path.js';
import { coursePage } from './course-parts.js';

export function settingsPage(course: Course): PageReply {
  const { title, zone } = course.plan.settings;
  return coursePage(
    course,
    'Settings',
    <div class="epm-column">
      <Section
        title="Settings"
        about="Another zone moves no deadline: each stays the same moment, shown on other clocks."
      >
        <Form action={planPath(course.plan, 'settings', 'save')}>
          <Field label="Title" name="title" value={title} maxlength={100} required />
          <ZoneChoice value={zone} />
          <button class="btn btn-primary">Save</button>
        </Form>
      </Section>
      <EndPlan entered={course} />
    </div>,
  );
}
