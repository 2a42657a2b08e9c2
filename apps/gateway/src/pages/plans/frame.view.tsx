import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { type Entered, type Kind, type Role, STAFF } from '#libs/contests';
import { isContest } from '#libs/projects';
import { Back, type Tab, Tabs } from '../../ui/navigation.js';
import { PageContext } from '../../ui/page-state.js';
import { page, type PageReply } from '../../ui/reply.js';
import { ContestBar } from '../contest/contest-bar.view.js';
import { planPath } from './plan-path.js';

type PlanTab = [label: string, page: string, roles?: readonly Role[]];

const TABS: Record<Kind, PlanTab[]> = {
  course: [
    ['Assignments', ''],
    ['Gradebook', 'gradebook', STAFF],
    ['Roster', 'roster', STAFF],
    ['Rejudge', 'rejudge', ['owner']],
    ['Settings', 'settings', ['owner']],
  ],
  contest: [
    ['Problems', ''],
    ['Scoreboard', 'scoreboard'],
    ['Clarifications', 'clarifications', ['owner', 'solver']],
    ['Submissions', 'submissions', ['owner', 'solver']],
    ['Contestants', 'roster', ['owner']],
    ['Rejudge', 'rejudge', ['owner']],
    ['Settings', 'settings', ['owner']],
  ],
};

function PlanHeading({
  entered,
  aside,
}: {
  entered: Entered;
  aside: ComponentChildren;
}): JSX.Element {
  const { plan, role, project } = entered;
  const { kind, title } = plan.settings;
  const [, , , shown = ''] = useContext(PageContext).path.split('/');
  const current = TABS[kind].some(([, name]) => name === shown) ? shown : '';
  const pathOf = (name: string): string => (name ? planPath(plan, name) : planPath(plan));
  const tabs = TABS[kind]
    .filter(([, , roles]) => roles?.includes(role) ?? true)
    .map(([label, name]): Tab => [label, pathOf(name)]);
  if (role === 'owner') tabs.push(['Project', `/projects/${project}`]);
  return (
    <>
      <Back href={`/${kind}s`} label={kind === 'course' ? 'Courses' : 'Contests'} />
      <div class="epm-actions mb-2">
        <h1 class="mb-0 me-auto text-break">{title}</h1>
        {aside}
      </div>
      {isContest(plan) && <ContestBar entered={{ ...entered, plan }} />}
      <Tabs label={`This ${kind}`} tabs={tabs} current={pathOf(current)} />
    </>
  );
}

/** A page of a course or a contest, under its title and tabs. `aside` stands beside the title. */
export function planPage(
  entered: Entered,
  title: string,
  body: ComponentChildren,
  { aside, ...options }: Partial<PageReply> & { aside?: ComponentChildren } = {},
): PageReply {
  const content = (
    <>
      <PlanHeading entered={entered} aside={aside} />
      {body}
    </>
  );
  return page(`${title} · ${entered.plan.settings.title}`, content, { width: 'wide', ...options });
}
