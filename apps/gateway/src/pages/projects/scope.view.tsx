import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { type Grants, mayRead, mayReadLog, type Privilege } from '#libs/projects';
import type { Scope } from '#libs/store';
import { Icon } from '../../ui/icon.js';
import { PageContext } from '../../ui/page-state.js';
import { page, type PageReply } from '../../ui/reply.js';
import { scopePath } from './scope.js';

const MANAGING: Privilege[] = ['owner', 'block', 'copy-from', 'download'];

export const mayManage = (may: Grants): boolean => MANAGING.some(may);

function tabsOf(scope: Scope, may: Grants): [label: string, page: string][] {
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
  return tabs.flatMap(([label, path, isShown]) => (isShown ? [[label, path]] : []));
}

/** The way back, the name, and the other pages of a project or a problem. */
export function ScopeHeading({ scope, may }: { scope: Scope; may: Grants }): JSX.Element {
  const { path } = useContext(PageContext);
  const outer = scope.slice(0, -1) as Scope;
  return (
    <>
      <a class="epm-back" href={scopePath('/projects', outer)}>
        <Icon name="arrow-left" />
        {outer[0] ?? 'Projects'}
      </a>
      <h1 class="mb-2">{scope.at(-1) ?? 'All projects'}</h1>
      {scope.length > 0 && (
        <nav class="epm-tabs" aria-label={scope.length === 1 ? 'This project' : 'This problem'}>
          {tabsOf(scope, may).map(([label, page]) => (
            <a
              href={scopePath(page, scope)}
              aria-current={scopePath(page, scope) === path ? 'page' : undefined}
            >
              {label}
            </a>
          ))}
        </nav>
      )}
    </>
  );
}

export function scopePage(
  title: string,
  scope: Scope,
  may: Grants,
  body: ComponentChildren,
): PageReply {
  const content = (
    <>
      <ScopeHeading scope={scope} may={may} />
      {body}
    </>
  );
  return page(title, content, { island: 'projects' });
}
