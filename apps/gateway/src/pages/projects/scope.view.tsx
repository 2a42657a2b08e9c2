import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { type Grants, mayRead, mayReadLog, type Privilege } from '#libs/projects';
import type { Scope } from '#libs/store';
import { Back, type Tab, Tabs } from '../../ui/navigation.js';
import { PageContext } from '../../ui/page-state.js';
import { page, type PageReply } from '../../ui/reply.js';
import { scopePath } from './scope.js';

const MANAGING: Privilege[] = ['owner', 'block', 'copy-from', 'download'];

export const mayManage = (may: Grants): boolean => MANAGING.some(may);

function tabsOf(scope: Scope, may: Grants): Tab[] {
  const isProblem = scope.length === 2;
  const tabs: [string, string, boolean][] = [
    ['Problems', '/projects', !isProblem],
    ['Statement', '/problems', isProblem && mayRead(may)],
    ['Course or contest', '/plans', !isProblem && may('owner')],
    ['Manage', '/manage', mayManage(may)],
    ['Import', '/import', !isProblem && (may('push-new') || may('re-push'))],
    ['Verify', '/verify', isProblem && may('pull-all')],
    ['Activity', '/view/projects', mayReadLog(may)],
  ];
  return tabs
    .filter(([, , isShown]) => isShown)
    .map(([label, page]) => [label, scopePath(page, scope)]);
}

/** The way back, the name, and the other pages of a project or a problem. */
function ScopeHeading({ scope, may }: { scope: Scope; may: Grants }): JSX.Element {
  const { path } = useContext(PageContext);
  const outer = scope.slice(0, -1) as Scope;
  return (
    <>
      <Back href={scopePath('/projects', outer)} label={outer[0] ?? 'Projects'} />
      <h1 class="mb-2">{scope.at(-1) ?? 'All projects'}</h1>
      <Tabs
        label={scope.length === 1 ? 'This project' : 'This problem'}
        tabs={scope.length > 0 ? tabsOf(scope, may) : []}
        current={path}
      />
    </>
  );
}

export function scopePage(
  title: string,
  scope: Scope,
  may: Grants,
  body: ComponentChildren,
  options: Partial<PageReply> = { island: 'projects' },
): PageReply {
  const content = (
    <>
      <ScopeHeading scope={scope} may={may} />
      {body}
    </>
  );
  return page(title, content, options);
}
