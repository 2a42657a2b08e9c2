import type { ComponentChildren, JSX } from 'preact';
import { Icon, type IconName } from './icon.js';

export function Heading({
  title,
  children,
}: {
  title: string;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="mb-4">
      <h1 class="mb-1">{title}</h1>
      {children && <p class="text-secondary mb-0">{children}</p>}
    </div>
  );
}

interface SectionProps {
  title: string;
  about?: ComponentChildren;
  rows?: ComponentChildren[];
  /** Shown in place of rows where there are none. */
  empty?: string;
  children?: ComponentChildren;
}

/** A card: a heading, a list, and a form under it. */
export function Section({ title, about, rows, empty, children }: SectionProps): JSX.Element {
  return (
    <section class="card mb-4" aria-label={title}>
      <div class="card-header d-block">
        <h2 class="card-title">{title}</h2>
        {about && <p class="text-secondary mb-0 mt-1">{about}</p>}
      </div>
      {rows && rows.length > 0 && <ul class="epm-rows">{rows}</ul>}
      {rows?.length === 0 && empty && <p class="card-body text-secondary mb-0">{empty}</p>}
      {children && <div class="card-body">{children}</div>}
    </section>
  );
}

interface RowProps {
  title: ComponentChildren;
  badge?: string | false;
  about?: ComponentChildren;
  /** The row's buttons. */
  children?: ComponentChildren;
}

export function Row({ title, badge, about, children }: RowProps): JSX.Element {
  return (
    <li>
      <div class="epm-row-text">
        <span class={badge ? 'fw-medium me-2' : 'fw-medium'}>{title}</span>
        {badge && <span class="epm-badge">{badge}</span>}
        {about && <div class="text-secondary">{about}</div>}
      </div>
      {children && <div class="epm-actions">{children}</div>}
    </li>
  );
}

/** The lone card of a page that has one thing to say or ask. */
export function Prompt({
  icon,
  title,
  children,
}: {
  icon?: IconName;
  title: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class="card card-md">
      <div class="card-body">
        {icon && <Icon name={icon} class="epm-emblem" />}
        <h1 class="h2">{title}</h1>
        {children}
      </div>
    </div>
  );
}

const TIME_FORMAT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

/** In the site's zone, until the browser rewrites it in its own. */
export function Time({ at }: { at: string }): JSX.Element {
  return <time dateTime={at}>{TIME_FORMAT.format(new Date(at))}</time>;
}
