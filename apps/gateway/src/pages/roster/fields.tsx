import type { JSX } from 'preact';
import { rosterSections } from '#libs/contests';
import type { Participant, Plan } from '#libs/store';
import { Field, Select, useRefused } from '../../ui/form.js';
import { isCourse } from './wording.js';

const ROLES = { solver: 'Student', assistant: 'Teaching assistant' };

export function PlaceFields({ plan, place }: { plan: Plan; place?: Participant }): JSX.Element {
  return (
    <div class="epm-pair">
      <Field
        label="Section (optional)"
        name="section"
        value={place?.section}
        list="sections"
        maxlength={100}
      />
      <datalist id="sections">
        {rosterSections(plan).map((section) => (
          <option value={section} />
        ))}
      </datalist>
      {isCourse(plan) && (
        <Select
          label="Role"
          name="role"
          value={place?.role}
          choices={Object.keys(ROLES)}
          labels={ROLES}
        />
      )}
    </div>
  );
}

interface LinesProps {
  /** Its form's, so that after a refusal it holds what was typed. */
  action: string;
  label: string;
  name: string;
  hint: string;
  rows: number;
  value?: string;
}

export function Lines({ action, label, name, hint, rows, value }: LinesProps): JSX.Element {
  const text = useRefused(action)?.[name] ?? value ?? '';
  return (
    <div class="mb-3">
      <label class="form-label" for={name}>
        {label}
      </label>
      <textarea
        class="form-control"
        id={name}
        name={name}
        rows={rows}
        aria-describedby={`${name}-hint`}
        autocapitalize="none"
        spellcheck={false}
        required
      >
        {/* HTML drops a first line break, which would change the rows' numbers. */}
        {`\n${text}`}
      </textarea>
      <div class="form-hint mt-1" id={`${name}-hint`}>
        {hint}
      </div>
    </div>
  );
}
