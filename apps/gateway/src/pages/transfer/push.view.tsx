import type { JSX } from 'preact';
import type { Actor } from '#libs/accounts';
import { counted } from '#libs/text';
import type { PushPlan } from '#libs/workspace';
import type { Fields } from '../../http/form.js';
import { Form, Select, Tick } from '../../ui/form.js';
import { Heading, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { Changes, Preview } from './preview.view.js';
import type { Item } from './selection.js';

interface PushData {
  actor: Actor;
  items: Item<PushPlan>[];
  fields: Fields;
  /** Where new problems may go; null where every problem has a parent. */
  projects: string[] | null;
  named: string[];
  list?: string;
}

function describe({ project, replaces, tests, changes, warnings }: PushPlan): JSX.Element {
  const news =
    replaces === null
      ? `A new problem of ${project}`
      : changes.length > 0
        ? `A new version in ${project}, after version ${replaces}`
        : `The same as version ${replaces} in ${project}`;
  return (
    <>
      {news}, with {counted(tests, 'test')}.
      {warnings.map((warning) => (
        <p class="epm-callout epm-warning my-2">{warning}</p>
      ))}
      <Changes changes={changes} />
    </>
  );
}

function Destination({
  projects,
  fields,
  named,
  list,
}: PushData & { projects: string[] }): JSX.Element {
  return (
    <Section title="Where new problems go">
      {projects.length === 0 ? (
        <p class="mb-0">
          No project takes problems from you. <a href="/projects">Start one</a>, or ask a project's
          owner for the privilege push-new.
        </p>
      ) : (
        <form action="/push">
          {named.map((name) => (
            <input type="hidden" name="problem" value={name} />
          ))}
          {list && <input type="hidden" name="list" value={list} />}
          <Select
            label="Project"
            name="project"
            value={fields.project}
            choices={projects}
            none={fields.project ? undefined : 'Choose one'}
          />
          <button class={fields.project ? 'btn' : 'btn btn-primary'}>Preview</button>
        </form>
      )}
    </Section>
  );
}

export function pushPage(data: PushData): PageReply {
  const { actor, items, fields, projects } = data;
  const ready = items.filter((item) => !('cause' in item)).map(({ name }) => name);
  const awaitsProject = projects !== null && !fields.project && ready.length === 0;
  const body = (
    <>
      <Heading title={fields.move ? 'Move files' : 'Push'}>
        {fields.move
          ? 'This makes'
          : 'A push moves your files into the project, copies your solutions, and makes'}{' '}
        a new version of the problem. Submissions that are being judged are not disturbed.
      </Heading>
      {projects && (projects.length !== 1 || awaitsProject) && (
        <Destination {...data} projects={projects} />
      )}
      {!awaitsProject && (
        <Preview items={items} describe={describe}>
          {ready.length > 0 && !actor.readOnly && (
            <Form action="/push/start" values={{ ...fields, problems: ready.join(' ') }}>
              {items.some((item) => 'opensAtOnce' in item && item.opensAtOnce) && (
                <Tick
                  name="closed"
                  label="Keep new problems closed for now"
                  hint="Otherwise the project's rules open them at once."
                />
              )}
              <button class="btn btn-primary">
                {fields.move ? 'Move the files' : `Push ${counted(ready.length, 'problem')}`}
              </button>
            </Form>
          )}
        </Preview>
      )}
    </>
  );
  return page('Push', body, { island: 'projects' });
}
