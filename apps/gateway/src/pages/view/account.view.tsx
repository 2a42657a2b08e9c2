import type { JSX } from 'preact';
import type { Actor } from '#libs/accounts';
import type { LogPage, LogQuery } from '#libs/projects';
import { Tabs } from '../../ui/navigation.js';
import { Heading, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { withQuery } from '../../ui/with-query.js';
import { Log } from './log.view.js';
import { viewPath } from './view-path.js';

export interface AccountLogData {
  actor: Actor;
  account: string;
  /** Which administrative log is shown, if either. */
  tab: 'account' | 'site' | undefined;
  log: LogPage;
  query: LogQuery;
  projects: string[];
}

function OtherAccount(): JSX.Element {
  return (
    <Section title="Another account">
      <form class="d-flex gap-2" action="/view">
        <input
          type="text"
          class="form-control"
          name="account"
          aria-label="Name of a user or team"
          placeholder="Name of a user or team"
          autocapitalize="none"
          required
        />
        <button class="btn flex-shrink-0">View</button>
      </form>
    </Section>
  );
}

export function accountLogPage({
  actor,
  account,
  tab,
  log,
  query,
  projects,
}: AccountLogData): PageReply {
  const other = account === actor.account ? undefined : account;
  const tabs = [
    { label: 'Problems and lists', log: undefined, isShown: true },
    { label: 'Account', log: 'account', isShown: !actor.isGuest },
    { label: 'All accounts', log: 'site', isShown: actor.admin },
  ].filter(({ isShown }) => isShown);
  const pathOf = (log?: string): string => withQuery('/view', { account: other, log });
  const title = tab === 'site' ? 'Changes to all accounts' : `Activity of ${account}`;
  const body = (
    <>
      <Heading title={title} />
      {projects.length > 0 && (
        <nav class="epm-actions mb-3" aria-label="Logs of projects">
          <span class="text-secondary">Logs and statistics of projects:</span>
          {projects.map((project) => (
            <a class="btn btn-sm" href={viewPath(project)}>
              {project}
            </a>
          ))}
        </nav>
      )}
      <Tabs
        label="Logs"
        tabs={tabs.map(({ label, log }) => [label, pathOf(log)])}
        current={pathOf(tab)}
      />
      <Log
        log={log}
        query={query}
        path="/view"
        kept={{ account: other, log: tab }}
        isOfAccounts={!!tab}
      />
      {actor.admin && <OtherAccount />}
    </>
  );
  return page(title, body, { island: 'lists', width: 'wide' });
}
