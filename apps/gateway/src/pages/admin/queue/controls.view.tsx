import type { ComponentChildren, JSX } from 'preact';
import { ADMIN_PATHS } from '../frame.view.js';

/** The one form of the live part. It stands outside it, so that no update touches its $ID. */
export const CONTROL_FORM = 'control';

interface ControlProps {
  action: string;
  label: string;
  /** The field that names what it acts on, and that thing in words. */
  on?: { name: string; value: string; words: string };
  confirm?: string;
}

export function Control({ action, label, on, confirm }: ControlProps): JSX.Element {
  return (
    <button
      class="btn btn-sm"
      form={CONTROL_FORM}
      formaction={`${ADMIN_PATHS.Queue}/${action}`}
      name={on?.name}
      value={on?.value}
      aria-label={on && `${label} ${on.words}`}
      data-confirm={confirm}
    >
      {label}
    </button>
  );
}

interface PanelProps {
  title: string;
  /** Beside the title. */
  note?: ComponentChildren;
  controls?: ComponentChildren;
  children: ComponentChildren;
}

export function Panel({ title, note, controls, children }: PanelProps): JSX.Element {
  return (
    <section class="card mb-4" aria-label={title} data-key={title}>
      <div class="card-header epm-actions">
        <h2 class="card-title">{title}</h2>
        <span class="text-secondary me-auto">{note}</span>
        {controls}
      </div>
      {children}
    </section>
  );
}

export function Rows({ rows, empty }: { rows: JSX.Element[]; empty: string }): JSX.Element {
  if (rows.length === 0) return <p class="card-body text-secondary mb-0">{empty}</p>;
  return <ul class="epm-rows">{rows}</ul>;
}
