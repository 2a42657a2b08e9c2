import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { LANGUAGES } from '#libs/judge';
import { identityOf } from '../../session/client.js';
import { Icon } from '../../ui/icon.js';
import { PageContext } from '../../ui/page-state.js';
import type { WorkspaceConfig } from './contract.js';
import { problemPath } from './problem-path.js';
import type { ProblemPageData } from './page-data.js';

type Props = { problem: ProblemPageData };

const EXTENSIONS = LANGUAGES.flatMap(({ extensions }) =>
  extensions.map((extension) => `.${extension}`),
);

function Actions({ problem: { statement } }: Props): JSX.Element {
  const [sample] = statement.samples;
  const isWhole =
    sample &&
    !sample.input.more &&
    sample.input.lines.every(({ text, cut }) => !cut && !text.startsWith('!!'));
  return (
    <>
      <div class="card-body" id="own-input" hidden>
        <label class="form-label" for="input">
          Your input
        </label>
        <textarea
          id="input"
          class="form-control font-monospace mb-2"
          rows={4}
          spellcheck={false}
          wrap="off"
        >
          {isWhole ? sample.input.lines.map(({ text }) => text).join('\n') : ''}
        </textarea>
        <button type="button" class="btn" data-action="input">
          <Icon name="player-play" />
          Run on this input
        </button>
      </div>
      <div class="card-footer epm-actions">
        {sample && (
          <button type="button" class="btn" data-action="samples" title="Ctrl+Enter">
            <Icon name="player-play" />
            Run samples
          </button>
        )}
        <button
          type="button"
          class="btn"
          id="own-input-switch"
          aria-expanded="false"
          aria-controls="own-input"
        >
          <Icon name="keyboard" />
          Run with my input
        </button>
        <button type="button" class="btn btn-primary ms-auto" data-action="submit">
          <Icon name="send" />
          Submit
        </button>
      </div>
    </>
  );
}

/** The editor and its buttons. The browser code in browser/problem.ts brings them to life. */
export function Workspace({ problem }: Props): JSX.Element {
  const { key, visit, may, lastText, result } = problem;
  const { sequenceId = '', styleNonce } = useContext(PageContext);
  const { actor } = visit;
  const readOnly = actor.readOnly || !may('submit');
  const config: WorkspaceConfig = {
    path: problemPath(key),
    sequenceId,
    formKey: visit.formKey,
    identity: identityOf(visit),
    styleNonce,
    draftKey: [actor.user, actor.account, key.project, key.problem].join(':'),
    readOnly,
    starters: Object.fromEntries(LANGUAGES.map(({ id, starter }) => [id, starter])),
    last: lastText,
    watching: result && !result.done ? result.id : null,
  };
  return (
    <section
      class="card mb-3"
      id="workspace"
      aria-label="Your solution"
      data-config={JSON.stringify(config)}
    >
      <div class="card-header epm-actions py-2">
        <select id="language" class="form-select w-auto" aria-label="Language" disabled={readOnly}>
          {LANGUAGES.map(({ id, name }) => (
            <option value={id}>{name}</option>
          ))}
        </select>
        {!readOnly && (
          <button type="button" class="btn btn-ghost-secondary" id="choose-file">
            <Icon name="upload" />
            Open or drop a file
          </button>
        )}
        <input type="file" id="file" accept={EXTENSIONS.join()} hidden />
        <span class="text-secondary small ms-auto" id="editor-hint">
          {readOnly ? 'Read-only' : 'Esc, then Tab, leaves the editor'}
        </span>
      </div>
      <div id="editor" />
      <noscript>
        <p class="card-body mb-0">
          The editor needs JavaScript. Without it, submit with "epm submit".
        </p>
      </noscript>
      {!readOnly && <Actions problem={problem} />}
      {!actor.readOnly && readOnly && (
        <p class="card-footer text-secondary mb-0">
          You may read this problem, but not submit to it.
        </p>
      )}
      <div id="workspace-alert" role="alert" />
      <div id="announcer" class="visually-hidden" role="status" />
    </section>
  );
}
