import type { JSX } from 'preact';
import { MAX_REASON } from '#libs/projects';
import { Field, Form, Select } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Section, Time } from '../../ui/parts.js';
import { scopePath } from '../projects/scope.js';
import type { ManageData } from './page-data.js';

export function Blocking({ scope, block }: ManageData): JSX.Element {
  const path = scopePath('/manage', scope);
  return (
    <Section
      title="Block"
      about="A block shuts out everyone but the project's owners, whatever the rules say."
    >
      {block ? (
        <Form action={`${path}/unblock`} class="epm-actions">
          <span class="epm-row-text">
            Blocked by {block.by}, <Time at={block.at} />: {block.reason}
          </span>
          <button class="btn">Unblock</button>
        </Form>
      ) : (
        <Form action={`${path}/block`}>
          <Field
            label="Reason"
            name="reason"
            hint="Shown to those who have pulled a problem."
            button="Block"
            maxlength={MAX_REASON}
            required
          />
        </Form>
      )}
    </Section>
  );
}

function CopyProblem({ scope, may, destinations }: ManageData): JSX.Element {
  if (destinations.length === 0)
    return <p class="text-secondary">There is no other project that you may copy it to.</p>;
  return (
    <Form action={`${scopePath('/manage', scope)}/copy`} class="mb-3">
      <Select label="To the project" name="to" choices={destinations} />
      <div class="epm-actions">
        <button class="btn">Copy</button>
        {may('owner') && (
          <button class="btn" name="move" value="on">
            Move
          </button>
        )}
      </div>
    </Form>
  );
}

export function Copying(data: ManageData): JSX.Element | null {
  const { scope, may } = data;
  const [path, isProblem] = [scopePath('/manage', scope), scope.length === 2];
  if (!may('copy-from') && !may('download')) return null;
  return (
    <Section
      title={isProblem ? 'Copy, move or download' : 'Copy or download'}
      about="Hidden tests and solutions go along. Rules and submissions stay here."
    >
      {may('copy-from') &&
        (isProblem ? (
          <CopyProblem {...data} />
        ) : (
          <Form action={`${path}/copy`} class="mb-3">
            <Field
              label="Copy to a new project named"
              name="to"
              button="Copy"
              maxlength={64}
              verbatim
              required
            />
          </Form>
        ))}
      <div class="epm-actions justify-content-between">
        {may('download') && (
          <a class="btn" href={scopePath('/export', scope)}>
            <Icon name="download" />
            Download as .tgz
          </a>
        )}
        {isProblem && may('owner') && (
          <Form
            action={`${path}/remove`}
            confirm={`Remove ${scope.join('/')} for good? Its submissions are kept. Download it first, to keep its tests.`}
          >
            <button class="btn epm-danger epm-quiet">Remove the problem</button>
          </Form>
        )}
      </div>
    </Section>
  );
}
