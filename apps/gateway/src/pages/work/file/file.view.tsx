import type { JSX } from 'preact';
import { splitName } from '#libs/problems';
import { size } from '#libs/text';
import type { Workspace } from '#libs/workspace';
import { Form } from '../../../ui/form.js';
import { Icon } from '../../../ui/icon.js';
import { Time } from '../../../ui/parts.js';
import { page, type PageReply } from '../../../ui/reply.js';
import type { FileConfig } from '../contract.js';
import { MakeButton, workPage } from '../frame.view.js';
import { workPath } from '../work-path.js';
import type { Contents } from './contents.js';
import { FileContents } from './contents.view.js';

type Props = { workspace: Workspace; name: string };

/** What one most likely wants next of a file, by its extension. */
const NEXT: Partial<Record<string, [extension: string, label: string][]>> = {
  in: [
    ['score', 'Score'],
    ['sout', 'Run the solution'],
  ],
  fout: [['ftest', 'Use as the expected output']],
  tex: [['pdf', 'Typeset']],
  disp: [['pdf', 'Draw']],
};

function About({ workspace: { key, files }, name }: Props): JSX.Element {
  const file = files.files.get(name);
  if (!file) return <>Not saved yet</>;
  if (file.origin === 'project')
    return <>{size(file.bytes)} · The project's. Saving makes a copy of your own.</>;
  const template = files.makefiles.get(name)?.template;
  return (
    <>
      {size(file.bytes)} · {template ? 'Made' : 'Saved'}{' '}
      {file.savedAt && <Time at={file.savedAt.toISOString()} />}
      {template?.includes('->') && (
        <>
          {' '}
          by <a href={workPath(key, 'mk', name)}>{name}.mk</a>
        </>
      )}
    </>
  );
}

function Toolbar({ workspace, name }: Props): JSX.Element {
  const { key, files, actor } = workspace;
  const file = files.files.get(name);
  const path = workPath(key, 'file', name);
  const { base, extension } = splitName(name);
  const offered = new Set(
    actor.readOnly ? [] : files.planner.offers(base).map(({ target }) => target),
  );
  const next = Object.hasOwn(NEXT, extension) ? (NEXT[extension] ?? []) : [];
  return (
    <div class="card-header epm-actions">
      <div class="me-auto">
        <h2 class="card-title">{name}</h2>
        <p class="text-secondary small mb-0">
          <About workspace={workspace} name={name} />
        </p>
      </div>
      {files.makefiles.has(name) && extension !== 'ftest' && offered.has(name) && (
        <MakeButton page={path} target={name} label="Bring up to date" />
      )}
      {next.map(([to, label]) => {
        const target = `${base}.${to}`;
        const isOwn = files.files.get(target)?.origin === 'own';
        const confirm =
          isOwn && to === 'ftest'
            ? `Replace ${target}? The present one is kept in the history.`
            : undefined;
        if (offered.has(target))
          return <MakeButton page={path} target={target} label={label} confirm={confirm} />;
        return (
          isOwn &&
          !actor.readOnly &&
          !files.makefiles.has(target) && (
            <span class="text-secondary small">
              To make{' '}
              <a class="text-decoration-underline" href={workPath(key, 'file', target)}>
                {target}
              </a>
              , delete the uploaded one.
            </span>
          )
        );
      })}
      {file && (
        <>
          <a class="btn" href={workPath(key, 'view', name)} target="epm-view" data-view-window>
            <Icon name="browser" />
            View window
          </a>
          <a
            class="btn btn-icon"
            href={workPath(key, 'download', name)}
            aria-label="Download"
            title="Download"
          >
            <Icon name="download" />
          </a>
        </>
      )}
      {file?.origin === 'own' && !actor.readOnly && (
        <Form action={`${path}/delete`} confirm={`Delete ${name}?`}>
          <button class="btn epm-danger epm-quiet">Delete</button>
        </Form>
      )}
    </div>
  );
}

export function filePage(
  workspace: Workspace,
  name: string,
  shown: { contents: Contents; isStale: boolean } | { editor: FileConfig },
): PageReply {
  const isMarkdown = name.endsWith('.md');
  const body = (
    <section class="card" aria-label={name}>
      <Toolbar workspace={workspace} name={name} />
      {'contents' in shown ? (
        <div class="card-body">
          {shown.isStale && (
            <p class="epm-callout epm-warning">
              This is out of date: what it was made from has changed since.
            </p>
          )}
          <FileContents
            contents={shown.contents}
            name={name}
            path={workPath(workspace.key, 'file', name)}
          />
        </div>
      ) : (
        <>
          <div class={isMarkdown ? 'epm-with-preview' : undefined}>
            <div id="editor" class="epm-tall" data-file={JSON.stringify(shown.editor)} />
            {isMarkdown && (
              <div
                id="preview"
                class="epm-prose card-body"
                role="region"
                aria-label="Preview"
                tabindex={0}
              />
            )}
          </div>
          <div class="card-footer epm-actions">
            <span class="text-secondary small me-auto" id="editor-hint">
              Ctrl+S saves. Esc, then Tab, leaves the editor.
            </span>
            <span id="unsaved" class="epm-badge" hidden>
              Unsaved changes
            </span>
            <button type="button" class="btn btn-primary" data-action="save">
              Save
            </button>
          </div>
          <div id="workspace-alert" role="alert" />
        </>
      )}
    </section>
  );
  return workPage(workspace, 'Files', name, body);
}

/** The manual's view window: it sends nothing, and so orphans no tab. */
export function viewPage({ key }: Workspace, name: string, contents: Contents): PageReply {
  const body = (
    <>
      <h1 class="h2">{name}</h1>
      <FileContents contents={contents} name={name} path={workPath(key, 'view', name)} />
    </>
  );
  return page(name, body, { width: 'bare', island: 'work' });
}
