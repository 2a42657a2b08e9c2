import type { JSX } from 'preact';
import type { Dropping, ImportPreview, Revision } from '#libs/contests';
import type { Participant, Plan } from '#libs/store';
import { counted } from '#libs/text';
import { Form } from '../../ui/form.js';
import { Row, Section } from '../../ui/parts.js';
import { planPath } from '../plans/plan-path.js';
import type { RosterDraft } from './drafts.js';

export type Previewed = RosterDraft & { preview: ImportPreview };

const MAX_LISTED = 2500;
/** A longer list is folded, so that the buttons stay in reach. */
const MAX_UNFOLDED = 12;

interface GroupProps<T> {
  title: string;
  items: T[];
  row: (item: T) => JSX.Element;
  tone?: string;
}

function Group<T>({ title, items, row, tone }: GroupProps<T>): JSX.Element | null {
  if (items.length === 0) return null;
  const isOpen = items.length <= MAX_UNFOLDED || tone === 'danger';
  return (
    <details class={`epm-roster-group${tone ? ` epm-${tone}` : ''}`} open={isOpen}>
      <summary>{title}</summary>
      <ul class="epm-rows" tabindex={items.length > 5 ? 0 : undefined} aria-label={title}>
        {items.slice(0, MAX_LISTED).map(row)}
        {items.length > MAX_LISTED && <li>And {items.length - MAX_LISTED} more.</li>}
      </ul>
    </details>
  );
}

const personRow = ({ name, email, section }: Participant): JSX.Element => (
  <Row title={name} badge={section || false} about={email !== name && email} />
);

function revisionRow({ before, after }: Revision): JSX.Element {
  const fields = { Name: 'name', Address: 'email', Section: 'section' } as const;
  const changes = Object.entries(fields)
    .filter(([, field]) => before[field] !== after[field])
    .map(([label, field]) => `${label}: ${before[field] || 'none'} → ${after[field]}`);
  if (before.isDropped) changes.unshift('Was dropped, and comes back');
  const old = new Map(before.columns);
  const cells = after.columns.filter(([header, cell]) => old.get(header) !== cell);
  if (changes.length === 0)
    changes.push(`For the export: ${cells.map(([header]) => header).join(', ') || 'the columns'}`);
  return <Row title={after.name} about={changes.join(' · ')} />;
}

function DropChoice({ missing }: Pick<ImportPreview, 'missing'>): JSX.Element | null {
  const { sections, all } = missing;
  if (all.length === 0) return null;
  const choices: [Dropping, string][] = [['none', 'Keep them']];
  if (sections.length > 0 && sections.length < all.length)
    choices.push(['sections', `Drop the ${sections.length} in the sections that this list has`]);
  choices.push(['all', all.length === 1 ? 'Drop them' : `Drop all ${all.length}`]);
  return (
    <fieldset class="mb-3">
      <legend class="form-label">Those who are not in this list</legend>
      {choices.map(([value, label]) => (
        <label class="form-check">
          <input
            class="form-check-input"
            type="radio"
            name="dropping"
            value={value}
            checked={value === 'none'}
          />
          <span class="form-check-label">{label}</span>
        </label>
      ))}
    </fieldset>
  );
}

export function Preview({
  plan,
  source,
  roster,
  preview,
}: Previewed & { plan: Plan }): JSX.Element {
  const { added, changed, unchanged, missing, faults, digests } = preview;
  const path = planPath(plan, 'roster', 'import');
  const key = Object.entries(digests).map((pair) => pair.join(':'));
  const counts = `${added.length} to add, ${changed.length} to change, ${unchanged.length} unchanged`;
  const isUseful = added.length + changed.length + missing.all.length > 0;
  return (
    <Section title="Preview" about={`${source}: ${counts}. Nothing has changed yet.`}>
      {roster.notes.map((note) => (
        <p class="epm-callout text-break">{note}</p>
      ))}
      <Group
        title={`${counted(faults.length, 'row')} cannot be imported`}
        items={faults}
        row={({ row, text }) => <Row title={`Row ${row}`} about={text} />}
        tone="danger"
      />
      <Group title={`${added.length} to add`} items={added} row={personRow} tone="success" />
      <Group title={`${changed.length} to change`} items={changed} row={revisionRow} />
      <Group
        title={`${missing.all.length} not in this list`}
        items={missing.all}
        row={personRow}
        tone="warning"
      />
      {faults.length > 0 && plan.solvers().length > 0 && (
        <p>Nobody can be dropped until every row is mended.</p>
      )}
      <Form action={`${path}/apply`} values={{ key: key.join(' ') }}>
        <DropChoice missing={missing} />
        <div class="epm-actions">
          {isUseful && (
            <button class="btn btn-primary">
              {faults.length > 0 ? `Apply without ${counted(faults.length, 'row')}` : 'Apply'}
            </button>
          )}
          <button class="btn" formaction={`${path}/discard`}>
            Discard
          </button>
        </div>
      </Form>
    </Section>
  );
}
