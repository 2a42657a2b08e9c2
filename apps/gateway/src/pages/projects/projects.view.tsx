import type { Actor } from '#libs/accounts';
import type { Name } from '#libs/names';
import type { Grants } from '#libs/projects';
import { Field, Form } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Heading, Row, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { scopePath } from './scope.js';
import { mayManage } from './scope.view.js';

export function projectsPage(
  actor: Actor,
  may: Grants,
  projects: { project: Name; may: Grants }[],
): PageReply {
  const rows = projects.map(({ project, may: mayThere }) => (
    <Row
      title={<a href={scopePath('/projects', [project])}>{project}</a>}
      badge={!actor.admin && mayThere('owner') && 'Owner'}
    >
      {mayManage(mayThere) && (
        <a
          class="btn btn-sm"
          href={scopePath('/manage', [project])}
          aria-label={`Manage ${project}`}
        >
          Manage
        </a>
      )}
    </Row>
  ));
  const body = (
    <>
      <Heading title="Projects">
        A project holds the problems of a course or a contest, and says who may use them.
      </Heading>
      <Section title="Projects that you can see" rows={rows} empty="None yet." />
      {may('create-project') && !actor.readOnly && (
        <Section title="Start a project" about="You become its owner.">
          <Form action="/projects/create">
            <Field
              label="Project name"
              name="project"
              hint="Letters, digits, dashes and underscores."
              button="Create"
              maxlength={64}
              verbatim
              required
            />
          </Form>
        </Section>
      )}
      <div class="epm-actions">
        <a class="btn" href="/view">
          <Icon name="history" />
          Your activity
        </a>
        {may('owner') && (
          <a class="btn" href="/manage">
            <Icon name="shield-check" />
            Rules for all projects
          </a>
        )}
      </div>
      {!may('create-project') && (
        <p class="text-secondary mt-3">
          To start a project of your own, ask an administrator for the privilege create-project.
        </p>
      )}
    </>
  );
  return page('Projects', body);
}
