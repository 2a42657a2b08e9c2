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
