import type { Actor } from '#libs/accounts';
import { size } from '#libs/text';
import type { DatedKey } from '#libs/workspace';
import { Field, Form } from '../../../ui/form.js';
import { Heading, Row, Section, Time } from '../../../ui/parts.js';
import { page, type PageReply } from '../../../ui/reply.js';
import { workPath } from '../work-path.js';

export function listPage(
  actor: Actor,
  keys: DatedKey[],
  usedBytes: number,
  quotaMb: number,
): PageReply {
  const rows = keys.map((key) => (
    <Row
      title={<a href={workPath(key)}>{key.problem}</a>}
      badge={key.project !== null && `From ${key.project}`}
      about={
        key.alteredAt && (
          <>
            Changed <Time at={key.alteredAt.toISOString()} />
          </>
        )
      }
    />
  ));
  const body = (
    <>
      <Heading title="Workspaces">
        Work inside a problem: add tests, debug, draw, or write a problem of your own.{' '}
        <a href="/templates">Templates</a> say what can be made from what.
      </Heading>
      <Section
        title="Your problem directories"
        about={`${size(usedBytes)} of ${size(quotaMb * 2 ** 20)} used.`}
        rows={rows}
        empty="None yet. Choose Workspace on any problem's page, or start a new problem below."
      />
      {!actor.readOnly && (
        <Section title="Start a new problem">
          <Form action="/work/create">
            <Field
              label="Problem name"
              name="problem"
              hint="Short, since every file's name ends with it."
              button="Create"
              maxlength={64}
              verbatim
              required
            />
          </Form>
        </Section>
      )}
    </>
  );
  return page('Workspaces', body);
}
