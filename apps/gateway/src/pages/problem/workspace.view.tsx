import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { LANGUAGES } from '#libs/judge';
import { describeTime, hasClosed, isContest, termsOf } from '#libs/projects';
import { identityOf } from '../../session/client.js';
import { Icon } from '../../ui/icon.js';
import { PageContext } from '../../ui/page-state.js';
import type { WorkspaceConfig } from './contract.js';
import { problemPath } from './problem-path.js';
import type { ProblemPageData } from './page-data.js';
import { isInteractive } from './statement/samples.js';

type Props = { problem: ProblemPageData };

const EXTENSIONS = LANGUAGES.flatMap(({ extensions }) =>
  extensions.map((extension) => `.${extension}`),
);

/** What the first sample gives a program to read, if all of it is at hand. */
function firstInput({ statement, manifest }: ProblemPageData): string {
  const { input, dialogue } = statement.samples[0] ?? {};
  const read = dialogue?.turns.flatMap(({ speaker, lines }) => (speaker === 'judge' ? lines : []));
  const { lines = [], more } = input?.excerpt ?? { lines: read, more: dialogue?.more };
  const isForGenerator = (text: string): boolean =>
    manifest.origin === 'epm' && text.startsWith('!!');
  const isWhole = !more && lines.every(({ text, cut }) => !cut && !isForGenerator(text));
  return isWhole ? lines.map(({ text }) => text).join('\n') : '';
}

function whyNoSubmit({ entered, key }: ProblemPageData): string {
  const place = entered?.plan.placeOf(key.problem);
  const terms = entered && place && termsOf(entered.plan, place, entered.participant);
  if (!entered || !terms?.closes || !hasClosed(terms, Date.now()))
    return 'You may read this problem, but not submit to it.';
  const { plan } = entered;
  const at = describeTime(terms.closes, plan.settings.zone);
  return isContest(plan)
    ? `The contest ended on ${at}, and takes no more submits.`
    : `This problem closed on ${at}. To submit again, you need an extension from the course's staff.`;
}

function Actions({ problem }: Props): JSX.Element {
  const { manifest } = problem;
  return (
    <>
      <div class="card-body" id="own-input" hidden>
        <label class="form-label" for="input">
          Your input
        </label>
        {isInteractive(manifest) && (
          <p class="form-hint mt-0 mb-2">
            You play the judge here: write all its lines, in order. Your program reads them whatever
            it prints.
          </p>
        )}
        <textarea
          id="input"
          class="form-control font-monospace mb-2"
          rows={4}
          spellcheck={false}
          wrap="off"
        >
          {firstInput(problem)}
        </textarea>
        <button type="button" class="btn" data-action="input">
          <Icon name="player-play" />
          Run on this input
        </button>
      </div>
      <div class="card-footer epm-actions">
        {manifest.tests.some(({ sample }) => sample) && (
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
        <p class="card-footer text-secondary mb-0">{whyNoSubmit(problem)}</p>
      )}
      <div id="workspace-alert" role="alert" />
      <div id="announcer" class="visually-hidden" role="status" />
    </section>
  );
}
