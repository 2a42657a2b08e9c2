import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Workspace } from '#libs/workspace';
import { identityOf } from '../../session/client.js';
import { Form } from '../../ui/form.js';
import { Back, Tabs } from '../../ui/navigation.js';
import { PageContext } from '../../ui/page-state.js';
import { page, type PageReply } from '../../ui/reply.js';
import type { TabConfig } from '../problem/contract.js';
import { problemPath } from '../problem/problem-path.js';
import { workPath } from './work-path.js';

const SECTIONS = {
  Files: [],
  Runs: ['runs'],
  Options: ['options'],
  Terminal: ['terminal'],
  History: ['history'],
  Project: ['project'],
};

interface MakeProps {
  /** The path of the page that holds the button. */
  page: string;
  target: string;
  label: string;
  confirm?: string;
}

export function MakeButton({ page: path, target, label, confirm }: MakeProps): JSX.Element {
  return (
    <Form action={`${path}/make`} values={{ target }} confirm={confirm}>
      <button class="btn">{label}</button>
    </Form>
  );
}

interface FrameProps {
  workspace: Workspace;
  section: keyof typeof SECTIONS;
  children: ComponentChildren;
}

function Frame({
  workspace: { key, parent, blocked },
  section,
  children,
}: FrameProps): JSX.Element {
  const { path, sequenceId = '', visit, styleNonce } = useContext(PageContext);
  const config: TabConfig = {
    path,
    sequenceId,
    formKey: visit?.formKey ?? '',
    identity: visit ? identityOf(visit) : '',
    styleNonce,
  };
  const { project, problem } = key;
  return (
    <div id="work" data-config={JSON.stringify(config)}>
      <Back href="/work" label="Workspaces" />
      <div class="epm-actions mb-2">
        <h1 class="mb-0">{problem}</h1>
        {project && (
          <span class="epm-badge">
            {parent ? `From ${project}` : `${project} has closed it: only your own files remain`}
          </span>
        )}
        {project && parent && (
          <a class="ms-auto" href={problemPath({ project, problem })}>
            Statement and editor
          </a>
        )}
      </div>
      <Tabs
        label="This problem"
        tabs={Object.entries(SECTIONS).map(([label, parts]) => [label, workPath(key, ...parts)])}
        current={workPath(key, ...SECTIONS[section])}
      />
      {blocked && (
        <p class="epm-callout epm-warning">
          {project} has blocked this problem: {blocked}
        </p>
      )}
      {children}
      <div id="announcer" class="visually-hidden" role="status" />
    </div>
  );
}

/** A page of a problem's tab. */
export function workPage(
  workspace: Workspace,
  section: FrameProps['section'],
  title: string,
  body: ComponentChildren,
  options: Partial<PageReply> = {},
): PageReply {
  const frame = (
    <Frame workspace={workspace} section={section}>
      {body}
    </Frame>
  );
  return page(`${title} · ${workspace.key.problem}`, frame, {
    width: 'wide',
    island: 'work',
    ...options,
  });
}
