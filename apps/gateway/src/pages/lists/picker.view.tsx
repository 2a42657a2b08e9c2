import type { JSX } from 'preact';
import type { ListEntry, OpenList } from '#libs/projects';
import { Form } from '../../ui/form.js';
import { Section } from '../../ui/parts.js';
import { listPath } from './list-path.js';

/** Starts the field of each ticked problem. */
export const CHOICE = 'add:';
/** With more choices than this, their groups start folded. */
const SHOWN_AT_ONCE = 20;

function Choice({ ref: id, problem, title }: ListEntry): JSX.Element {
  return (
    <label class="form-check" data-choice={`${title} ${id}`}>
      <input type="checkbox" class="form-check-input" name={CHOICE + id} />
      <span class="form-check-label">
        {title} {title !== problem && <span class="text-secondary">{problem}</span>}
      </span>
    </label>
  );
}

export function Picker({ list, choices }: { list: OpenList; choices: ListEntry[] }): JSX.Element {
  const listed = new Set(list.entries.map(({ ref }) => ref));
  const left = choices.filter(({ ref }) => !listed.has(ref));
  if (left.length === 0)
    return (
      <Section title="Add problems" rows={[]} empty="There is no other problem that you can see." />
    );
  return (
    <Section title="Add problems">
      <Form action={`${listPath(list)}/add`}>
        <input
          type="search"
          id="choice-search"
          class="form-control mb-3"
          aria-label="Find a problem"
          placeholder="Find a problem"
          hidden
        />
        {[...new Set(left.map(({ project }) => project))].map((group) => (
          <details class="epm-choices" open={left.length <= SHOWN_AT_ONCE}>
            <summary>{group ?? 'Your own problems'}</summary>
            <div>{left.filter(({ project }) => project === group).map(Choice)}</div>
          </details>
        ))}
        <button class="btn btn-primary mt-2">Add to the list</button>
      </Form>
    </Section>
  );
}
