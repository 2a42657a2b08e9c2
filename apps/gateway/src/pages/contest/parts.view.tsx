import type { ComponentChildren, JSX } from 'preact';
import type { InContest } from '#libs/contests';
import type { ContestPlan } from '#libs/projects';
import type { PageReply } from '../../ui/reply.js';
import { planPage } from '../plans/frame.view.js';

export function contestPage(entered: InContest, title: string, body: ComponentChildren): PageReply {
  return planPage(entered, title, body, { island: 'contest' });
}

interface LiveProps {
  id: string;
  /** What it follows besides the contest's outline, and how that stood when it was rendered. */
  follows?: ['work' | 'mail', string];
  children: ComponentChildren;
}

/** The browser renews this by fetching its page again, which must therefore belong to no tab. */
export function Live({ id, follows, children }: LiveProps): JSX.Element {
  return (
    <div id={id} data-live={follows?.[0] ?? 'outline'} data-stamp={follows?.[1]}>
      {children}
    </div>
  );
}

export const entrantOf = ({ settings }: ContestPlan): string =>
  settings.entrants === 'teams' ? 'Team' : 'Contestant';

export function pageNumber(text: string | undefined): number {
  return /^[1-9]\d{0,5}$/.test(text ?? '') ? Number(text) : 1;
}

interface PagerProps {
  page: number;
  pages: number;
  /** What the other pages' links keep. */
  query?: Partial<Record<string, string>>;
}

export function Pager({ page, pages, query = {} }: PagerProps): JSX.Element | null {
  if (pages <= 1) return null;
  const kept = Object.entries(query).flatMap(([name, value]) => (value ? [[name, value]] : []));
  const link = (label: string, to: number): JSX.Element | false =>
    to !== page &&
    to >= 1 &&
    to <= pages && (
      <a class="btn btn-sm" href={`?${String(new URLSearchParams([...kept, ['page', `${to}`]]))}`}>
        {label}
      </a>
    );
  return (
    <nav class="epm-actions justify-content-center my-3" aria-label="Pages">
      {link('First', 1)}
      {link('Previous', page - 1)}
      <span class="mx-2">
        Page {page} of {pages}
      </span>
      {link('Next', page + 1)}
      {link('Last', pages)}
    </nav>
  );
}
