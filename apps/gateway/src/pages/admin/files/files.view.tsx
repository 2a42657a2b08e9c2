import type { ComponentChildren, JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { SiteFile } from '#libs/operations';
import { Form, useRefused } from '../../../ui/form.js';
import { PageContext } from '../../../ui/page-state.js';
import { Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { Motd } from '../../login/login.view.js';
import { ADMIN_PATHS, adminPage } from '../frame.view.js';

/** Marks a draft that the gateway has sanitised. It is no path, so no refused form can bear it. */
export const PREVIEWED = 'previewed';

interface EditorProps {
  path: string;
  label: string;
  file: SiteFile;
  /** More buttons. */
  children?: ComponentChildren;
}

function Editor({ path, label, file, children }: EditorProps): JSX.Element {
  const form = useContext(PageContext).notice?.form;
  const previewed = useRefused(PREVIEWED);
  const draft = previewed ?? (form?.action.startsWith(path) ? form.fields : undefined);
  return (
    <Form action={`${path}/save`} values={{ version: previewed?.version ?? file.version }}>
      {file.fault && <p class="epm-note epm-danger">{file.fault}</p>}
      <label class="form-label" for="text">
        {label}
      </label>
      <textarea
        class="form-control font-monospace mb-3"
        id="text"
        name="text"
        rows={12}
        spellcheck={false}
        autocapitalize="none"
      >
        {draft?.text ?? file.text}
      </textarea>
      <div class="epm-actions">
        <button class="btn btn-primary">Save</button>
        {children}
      </div>
    </Form>
  );
}

const EXAMPLE = String.raw`# Only our own people
- former-student@example\.edu
+ .*@example\.edu
- .*`;

export function blockingPage(file: SiteFile): PageReply {
  return adminPage(
    'Blocking',
    <div class="epm-halves">
      <Section title="Addresses that may sign in">
        <Editor path={ADMIN_PATHS.Blocking} label="Rules" file={file} />
      </Section>
      <Section title="How rules work">
        <p>
          A line <code>+ PATTERN</code> allows and <code>- PATTERN</code> refuses. The first regular
          expression to match the whole address decides. With no match, the address is allowed.
        </p>
        <pre class="epm-wrapped">{EXAMPLE}</pre>
        <p class="mb-0">
          Rules stop new sign-ins, but not sessions under way or API tokens. To shut someone out at
          once, <a href={ADMIN_PATHS.Users}>block the user</a>.
        </p>
      </Section>
    </div>,
  );
}

function Preview({ saved }: { saved: string }): JSX.Element {
  const previewed = useRefused(PREVIEWED);
  const html = previewed?.html ?? saved;
  return (
    <div>
      <h2 class="h3">{previewed ? 'Preview' : 'What users see now'}</h2>
      {html ? <Motd html={html} /> : <p class="text-secondary">No message.</p>}
    </div>
  );
}

export function messagePage(file: SiteFile, html: string): PageReply {
  return adminPage(
    'Message',
    <div class="epm-halves">
      <Section
        title="Message of the day"
        about="Shown on the login and home pages. Text, headings, lists, tables and links are kept; scripts, styles, images and forms are removed."
      >
        <Editor path={ADMIN_PATHS.Message} label="HTML" file={file}>
          <button class="btn" formaction={`${ADMIN_PATHS.Message}/preview`}>
            Preview
          </button>
        </Editor>
      </Section>
      <Preview saved={html} />
    </div>,
  );
}
