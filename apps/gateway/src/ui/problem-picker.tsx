import type { JSX } from 'preact';
import type { Fields } from '../http/form.js';
import { Form, useRefused } from './form.js';

/** Starts the field of each ticked problem. */
const PREFIX = 'add:';
/** With more choices than this, their groups start folded. */
const SHOWN_AT_ONCE = 20;

export interface Pickable {
  /** What `pickedIn` gives back. */
  id: string;
  problem: string;
  title: string;
  group: string;
}

export function pickedIn(fields: Fields): string[] {
  return Object.keys(fields)
    .filter((name) => name.startsWith(PREFIX))
    .map((name) => name.slice(PREFIX.length));
}

interface PickerProps {
  action: string;
  choices: Pickable[];
  /** The group that is never folded. */
  home?: string;
  button: string;
}

/** The search box stays hidden until browser/problem-picker.ts makes it work. */
export function ProblemPicker({ action, choices, home, button }: PickerProps): JSX.Element {
  const refused = useRefused(action);
  const tick = ({ id, problem, title }: Pickable): JSX.Element => (
    <label class="form-check" data-choice={`${title} ${id}`}>
      <input
        type="checkbox"
        class="form-check-input"
        name={PREFIX + id}
        checked={!!refused?.[PREFIX + id]}
      />
      <span class="form-check-label">
        {title}{' '}
        {title.toLowerCase() !== problem.toLowerCase() && (
          <span class="text-secondary small">{problem}</span>
        )}
      </span>
    </label>
  );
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
      {[...new Set(choices.map(({ group }) => group))].map((name) => (
        <details open={name === home || choices.length <= SHOWN_AT_ONCE}>
          <summary class="fw-medium mb-2">{name}</summary>
          <div class="epm-ticks ps-3">
            {choices.filter(({ group }) => group === name).map(tick)}
          </div>
        </details>
      ))}
      <button class="btn btn-primary mt-2">{button}</button>
    </Form>
  );
}
