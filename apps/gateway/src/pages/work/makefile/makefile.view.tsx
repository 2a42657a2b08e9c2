import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { Refusal } from '#libs/errors';
import { languageOfFile } from '#libs/judge';
import { splitName, type Template } from '#libs/problems';
import type { Workspace } from '#libs/workspace';
import { Field, Form, Select } from '../../../ui/form.js';
import { PageContext } from '../../../ui/page-state.js';
import { Row, Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { MakeButton, workPage } from '../frame.view.js';
import { OptionRow } from '../options/option-fields.js';
import { workPath } from '../work-path.js';

type Props = { workspace: Workspace; target: string };

const quoted = (word: string): string =>
  /^[^\s"']+$/.test(word) ? word : `"${word.replaceAll('"', `"'"'"`)}"`;

/** The whole chain that ends in the target, as the planner sees it now. */
function Chain({ workspace: { key, files }, target }: Props): JSX.Element {
  try {
    const rows = files.planner
      .plan(target)
      .map(({ target: name, template, input, extra, program }) => (
        <Row
          title={name === target ? name : <a href={workPath(key, 'mk', name)}>{name}</a>}
          badge={template.name}
          about={`From ${[program?.name, input, extra].filter(Boolean).join(', ')}`}
        />
      ));
    return <Section title="The chain" rows={rows} />;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return <Section title="The chain" rows={[]} empty={error.message} />;
  }
}

function LastMake({ workspace: { files }, target }: Props): JSX.Element {
  const made = files.makefiles.get(target)?.made;
  const hashes = made ? [...Object.entries(made.inputs), [target, made.output] as const] : [];
  const rows = hashes.map(([name, hash]) => (
    <Row title={name} about={<code>{hash.slice(0, 16)}</code>} />
  ));
  return (
    <Section
      title="When it was last made"
      about="It is made again once any of these contents, or an option, differs."
      rows={rows}
      empty="It has not been made yet."
    />
  );
}

function Choices({ workspace, target, template }: Props & { template: Template }): JSX.Element {
  const { key, files } = workspace;
  const path = workPath(key, 'mk', target);
  const makefile = files.makefiles.get(target);
  const choices = makefile?.template === template.name ? makefile.choices : null;
  const names = [...files.files.keys()].filter((name) => name !== target);
  const makeable = names
    .filter((name) => name.endsWith('.in'))
    .map((name) => splitName(name).base + template.from);
  const inputs = [
    ...new Set([...names, ...(/^\.(sin|sout|fout|disp)$/.test(template.from) ? makeable : [])]),
  ].sort();
  const usualInput =
    template.program === 'X' ? 'its .in file, if any' : splitName(target).base + template.from;
  const usualProgram =
    template.program === 'X'
      ? splitName(target).base
      : template.program?.replace(/P$/, key.problem);
  const inherited = { ...files.options.inherited, ...files.options.own };
  const isRefused = useContext(PageContext).notice?.form !== undefined;
  return (
    <Form action={`${path}/save`} values={{ template: template.name }}>
      {usualProgram && (
        <Select
          label="Program"
          name="program"
          value={choices?.program}
          none={`As usual (${usualProgram})`}
          choices={names.filter((name) => languageOfFile(name))}
        />
      )}
      {template.action !== 'compile' && (
        <Select
          label="Input"
          name="input"
          value={choices?.input}
          none={`As usual (${usualInput})`}
          choices={inputs}
        />
      )}
      {['any', 'debug'].includes(template.arguments) && (
        <Field
          label="Arguments"
          name="args"
          value={choices?.args?.map(quoted).join(' ')}
          hint="Split at spaces, except inside quotes. No shell sees them."
          verbatim
        />
      )}
      {template.options.length > 0 && (
        <details class="mb-3" open={isRefused || Object.keys(choices?.options ?? {}).length > 0}>
          <summary>Options for this file alone</summary>
          <ul class="epm-rows epm-flush">
            {template.options.map((name) => (
              <OptionRow name={name} inherited={inherited} own={choices?.options ?? {}} />
            ))}
          </ul>
        </details>
      )}
      <button class="btn btn-primary">Save the .mk file</button>
    </Form>
  );
}

export function makefilePage(
  workspace: Workspace,
  target: string,
  templates: Template[],
  template: Template,
): PageReply {
  const { key, files, actor } = workspace;
  const path = workPath(key, 'mk', target);
  const body = (
    <div class="epm-beside">
      <Section title={`${target}.mk`} about={template.about}>
        <nav class="epm-actions mb-3" aria-label="Template">
          Template:
          {templates.map(({ name }) => (
            <a
              class={name === template.name ? 'epm-chip epm-chip-own' : 'epm-chip'}
              aria-current={name === template.name || undefined}
              href={`${path}?template=${encodeURIComponent(name)}`}
            >
              {name}
            </a>
          ))}
        </nav>
        <fieldset disabled={actor.readOnly} aria-label="Choices">
          <Choices workspace={workspace} target={target} template={template} />
        </fieldset>
      </Section>
      <div>
        {!actor.readOnly && files.makefiles.has(target) && (
          <div class="epm-actions mb-4">
            <MakeButton page={path} target={target} label={`Make ${target}`} />
            <Form
              action={`${path}/destroy`}
              confirm={`Destroy ${target}.mk, and with it ${target}?`}
            >
              <button class="btn epm-danger epm-quiet">Destroy</button>
            </Form>
          </div>
        )}
        <Chain workspace={workspace} target={target} />
        <LastMake workspace={workspace} target={target} />
      </div>
    </div>
  );
  return workPage(workspace, 'Files', `${target}.mk`, body);
}
