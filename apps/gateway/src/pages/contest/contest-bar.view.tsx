import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { type InContest, readerOf } from '#libs/contests';
import type { ContestPlan } from '#libs/projects';
import { Icon } from '../../ui/icon.js';
import { PageContext } from '../../ui/page-state.js';
import { planPath } from '../plans/plan-path.js';
import type { BarConfig } from './contract.js';
import { countdown, isFrozen } from './countdown.js';
import { mailOf, outlineOf } from './status.js';

type BarProps = Pick<BarConfig, 'events' | 'inbox'> & { plan: ContestPlan; children?: JSX.Element };

/** browser/contest-bar.ts keeps it live. A page has one at most. */
export function Bar({ plan, events, inbox, children }: BarProps): JSX.Element {
  const [outline, nowMs] = [outlineOf(plan), Date.now()];
  const config: BarConfig = { events, nowMs, outline, inbox };
  return (
    <div id="contest-bar" class="epm-contest-bar" data-contest={JSON.stringify(config)}>
      <div class="epm-actions">
        <Icon name="clock" />
        <span id="contest-countdown" role="timer">
          {countdown(outline, nowMs)}
        </span>
        <span id="contest-frozen" class="epm-badge" hidden={!isFrozen(outline)}>
          Scoreboard frozen
        </span>
        <span id="contest-stale" class="epm-badge" hidden>
          Not live: reconnecting
        </span>
        {children}
      </div>
      {inbox && (
        <div role="status">
          <a id="contest-news" class="epm-callout epm-warning" href={inbox.path} hidden>
            <Icon name="bell" />
            <div>
              <strong id="contest-news-count" /> <span id="contest-news-text" />
            </div>
          </a>
        </div>
      )}
    </div>
  );
}

/** The countdown and the news. Away from the contest's own pages, it also leads to them. */
export function ContestBar({ entered }: { entered: InContest }): JSX.Element {
  const { plan, actor } = entered;
  const reader = readerOf(entered);
  const path = planPath(plan, 'clarifications');
  const seenKey = `heard:${plan.project}:${plan.begunAt}:${actor.account}`;
  const inbox = reader.of === 'public' ? null : { mail: mailOf(plan, reader), path, seenKey };
  const links = (
    <span class="epm-actions gap-3 ms-auto">
      <a href={planPath(plan, 'scoreboard')}>Scoreboard</a>
      {inbox && <a href={path}>Clarifications</a>}
    </span>
  );
  const isAway = !useContext(PageContext).path.startsWith(planPath(plan));
  return (
    <Bar plan={plan} events={planPath(plan, 'events')} inbox={inbox}>
      {isAway ? links : undefined}
    </Bar>
  );
}
