import { OPTION_SPECS, type OptionKey } from '#libs/problems';
import type { Workspace } from '#libs/workspace';
import { Form } from '../../../ui/form.js';
import { Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { workPage } from '../frame.view.js';
import { workPath } from '../work-path.js';
import { OptionRow } from './option-fields.js';

const KEYS = Object.keys(OPTION_SPECS) as OptionKey[];
const GROUPS = [...new Set(KEYS.map((key) => OPTION_SPECS[key].group))];

export function optionsPage(workspace: Workspace): PageReply {
  const { key, files, actor } = workspace;
  const body = (
    <Form action={workPath(key, 'options', 'save')}>
      <p class="text-secondary">
        Your values apply to your makes and runs, and are kept in {key.problem}.optn. A submit
        always uses the project's. Leave a field empty to inherit.
      </p>
      <fieldset disabled={actor.readOnly} aria-label="Options">
        {GROUPS.map((group) => (
          <Section
            title={group}
            rows={KEYS.filter((name) => OPTION_SPECS[name].group === group).map((name) => (
              <OptionRow name={name} {...files.options} />
            ))}
          />
        ))}
        <div class="epm-sticky">
          <button class="btn btn-primary">Save options</button>
        </div>
      </fieldset>
    </Form>
  );
  return workPage(workspace, 'Options', 'Options', body);
}
