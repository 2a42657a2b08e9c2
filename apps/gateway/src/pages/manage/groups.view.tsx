import type { JSX } from 'preact';
import { SHARED_PERMISSIONS, stampOf } from '#libs/projects';
import { counted } from '#libs/text';
import { Field, Form, RemoveButton, useRefused } from '../../ui/form.js';
import { Row, Section } from '../../ui/parts.js';
import { scopePath } from '../projects/scope.js';
import type { ManageData, RuleBook } from './page-data.js';

const MEMBERS_SHOWN = 12;

function summary(members: readonly string[]): string {
  const more = members.length > MEMBERS_SHOWN ? ', …' : '';
  return `${counted(members.length, 'member')}${members.length > 0 ? ': ' : ''}${members.slice(0, MEMBERS_SHOWN).join(', ')}${more}`;
}

export function Groups({ scope, files, query }: ManageData & RuleBook): JSX.Element {
  const path = scopePath('/manage', scope);
  const refused = useRefused(`${path}/group`);
  const groups = files.flatMap((file) =>
    Object.entries(file.groups).map(([group, members]) => ({ file, group, members })),
  );
  const asked = refused ?? query;
  const edited = groups.find(
    ({ file, group }) => file.name === asked.file && group === asked.group,
  );
  const rows = groups.map(({ file, group, members }) => (
    <Row
      title={group}
      badge={file.name !== SHARED_PERMISSIONS && file.name}
      about={summary(members)}
    >
      <a
        class="btn btn-sm"
        href={`${path}?${new URLSearchParams({ file: file.name, group }).toString()}#group`}
        aria-label={`Edit the group ${group}`}
      >
        Edit
      </a>
      <RemoveButton
        what={`the group ${group}`}
        action={`${path}/edit`}
        values={{ file: file.name, stamp: stampOf(file), group }}
        confirm={`Remove the group ${group}?`}
      />
    </Row>
  ));
  return (
    <Section
      title="Groups"
      about="A name for several accounts, such as a class or its assistants, for rules to use."
      rows={rows}
    >
      <Form
        action={`${path}/group`}
        values={
          edited && { file: edited.file.name, stamp: stampOf(edited.file), group: edited.group }
        }
      >
        <div id="group">
          {edited ? (
            <h3>The group {edited.group}</h3>
          ) : (
            <Field label="New group's name" name="group" maxlength={64} verbatim required />
          )}
        </div>
        <label class="form-label" for="members">
          Members
        </label>
        <textarea
          id="members"
          name="members"
          class="form-control"
          rows={edited ? 8 : 2}
          spellcheck={false}
          aria-describedby="members-hint"
        >
          {refused?.members ?? edited?.members.join('\n')}
        </textarea>
        <div class="form-hint mt-1 mb-3" id="members-hint">
          Account names or email addresses, apart by spaces, commas or lines.
        </div>
        <div class="epm-actions">
          <button class="btn">{edited ? 'Save the group' : 'Add the group'}</button>
          {edited && <a href={path}>Cancel</a>}
        </div>
      </Form>
    </Section>
  );
}
