import type { JSX } from 'preact';
import { formatTime } from '#libs/names';

interface TimeFieldProps {
  label: string;
  name: string;
  /** A moment, which browser/projects.ts shows in the reader's zone. */
  at?: string;
  /** What was typed, which goes before `at`. */
  typed?: string;
}

export function TimeField({ label, name, at, typed }: TimeFieldProps): JSX.Element {
  const value = typed ?? (at && formatTime(new Date(at)).slice(0, 19));
  return (
    <label class="form-label mb-3">
      {label}
      <input
        class="form-control mt-2"
        type="datetime-local"
        name={name}
        value={value}
        step={value?.length === 19 && !value.endsWith(':00') ? 1 : undefined}
        data-at={typed === undefined ? at : undefined}
      />
    </label>
  );
}

/** Says in which zone a form's times are: the site's, until the browser puts its own. */
export function ZoneField(): JSX.Element {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  return (
    <span class="text-secondary">
      <input type="hidden" name="zone" value={timeZone} />
      Times are in <span data-zone>{timeZone}</span>.
    </span>
  );
}
