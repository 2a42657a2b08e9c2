import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import type { Entered } from '#libs/contests';
import type { Plan } from '#libs/store';
import { Form } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { PageContext } from '../../ui/page-state.js';
import { Section } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { planPage } from '../plans/frame.view.js';
import { planPath } from '../plans/plan-path.js';
import { Lines } from './fields.js';
import { Preview, type Previewed } from './preview.view.js';

/** browser/roster.ts sends a file, or a paste that is too long for a form, as a request's body. */
function Source({ plan, draft }: { plan: Plan; draft: Previewed | null }): JSX.Element {
  const { visit } = useContext(PageContext);
  const action = planPath(plan, 'roster', 'import', 'paste');
  return (
    <Section
      title={draft ? 'Mend it, or use another list' : 'Import a list'}
      about="It needs an email address for each person. You will see a preview before anything changes."
    >
      <div
        class="epm-drop-zone mb-3"
        id="zone"
        data-action={planPath(plan, 'roster', 'import', 'upload')}
        data-form-key={visit?.formKey}
      >
        <Icon name="upload" class="epm-emblem" />
        <p class="fw-medium mb-1">Drop a CSV or .xlsx file here</p>
        <p class="text-secondary">
          Your own, or an export from Canvas, Moodle or the like. Up to 50,000 rows.
        </p>
        <button type="button" class="btn" id="choose-file">
          Choose a file
        </button>
        <input type="file" id="file" hidden />
      </div>
      <p id="status" class="epm-roster-status" role="status" />
      <Form action={action} id="paste">
        <Lines
          action={action}
          name="text"
          label="Or paste a list"
          hint="Cells from a spreadsheet, lines such as Ada Lovelace <ada@example.edu>, or addresses alone."
          rows={6}
          value={draft?.text}
        />
        <button class={draft ? 'btn' : 'btn btn-primary'}>Preview</button>
      </Form>
    </Section>
  );
}

export function importPage(entered: Entered, draft: Previewed | null): PageReply {
  const { plan, actor } = entered;
  const body = (
    <fieldset class="epm-column" disabled={actor.readOnly} aria-label="Import">
      {draft && <Preview plan={plan} {...draft} />}
      <Source plan={plan} draft={draft} />
    </fieldset>
  );
  return planPage(entered, 'Import a list', body, { island: 'roster' });
}
