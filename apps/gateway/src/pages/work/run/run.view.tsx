import type { JSX } from 'preact';
import { languageOfFile } from '#libs/judge';
import { splitName } from '#libs/problems';
import type { TaskView, Workspace } from '#libs/workspace';
import { Field, Form, RemoveButton, Select } from '../../../ui/form.js';
import { Row, Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { workPage } from '../frame.view.js';
import { TaskRow } from '../task/task-row.view.js';
import { workPath } from '../work-path.js';

type Props = { workspace: Workspace };

function RunFiles({ workspace: { key, files, actor } }: Props): JSX.Element {
  const path = workPath(key, 'runs');
  const solution = files.planner.programNamed(key.problem);
  const rows = [...files.files.values()]
    .filter(({ name }) => name.endsWith('.run'))
    .map(({ name, origin }) => (
      <Row
        title={<a href={workPath(key, 'file', name)}>{name}</a>}
        badge={origin === 'project' && "The project's"}
      >
        {!actor.readOnly && origin === 'own' && (
          <RemoveButton
            what={name}
            action={`${path}/destroy`}
            values={{ name }}
            confirm={`Delete ${name}?`}
          />
        )}
        {!actor.readOnly && (
          <Form action={`${path}/start`} values={{ name }}>
            <button class="btn btn-sm btn-primary" aria-label={`Run ${name}`}>
              Run
            </button>
          </Form>
        )}
      </Row>
    ));
  const about = `A run scores ${solution?.name ?? 'your solution'} on each test that a .run file lists, with your files and options.`;
  return <Section title=".run files" about={about} rows={rows} empty="None yet." />;
}

function NewRunFile({ workspace: { key, files } }: Props): JSX.Element {
  const tests = [...files.files.keys()].filter((name) => name.endsWith('.in')).sort();
  if (tests.length === 0)
    return <Section title="New .run file" rows={[]} empty="Add a test on the Files page first." />;
  return (
    <Section title="New .run file">
      <Form action={workPath(key, 'runs', 'create')}>
        <fieldset class="epm-pair mb-2" aria-label="Its tests">
          {tests.map((name) => (
            <label class="form-check">
              <input class="form-check-input" type="checkbox" name={name} checked />
              <span class="form-check-label">{splitName(name).base}</span>
            </label>
          ))}
        </fieldset>
        <Field
          label="Name"
          name="name"
          value={`${key.project ? 'my' : 'submit'}-${key.problem}.run`}
          button="Create"
          verbatim
          required
        />
      </Form>
    </Section>
  );
}

function Submit({ workspace: { key, files } }: Props): JSX.Element {
  const sources = [...files.files.values()]
    .filter(({ name, origin }) => origin === 'own' && languageOfFile(name))
    .map(({ name }) => name);
  if (sources.length === 0)
    return (
      <Section
        title="Submit"
        rows={[]}
        empty={`Add a solution, such as ${key.problem}.py, on the Files page first.`}
      />
    );
  return (
    <Section
      title="Submit"
      about="Only the solution is yours: tests, generator, filter and options are the project's."
    >
      <Form action={workPath(key, 'runs', 'submit')}>
        <Select
          label="Solution"
          name="source"
          value={files.planner.programNamed(key.problem)?.name}
          choices={sources}
        />
        <Select
          label="Tests"
          name="run"
          none="All that count"
          choices={files.version?.manifest.runs.map(({ name }) => `${name}.run`) ?? []}
        />
        <button class="btn btn-primary">Submit</button>
      </Form>
    </Section>
  );
}

export function runPage(
  workspace: Workspace,
  runs: TaskView[],
  submissions: JSX.Element | null,
): PageReply {
  const { actor, may, parent } = workspace;
  const body = (
    <div class="epm-beside">
      <div>
        <RunFiles workspace={workspace} />
        {!actor.readOnly && <NewRunFile workspace={workspace} />}
        {submissions}
      </div>
      <div>
        {!actor.readOnly && parent && may('submit') && <Submit workspace={workspace} />}
        <Section title="Run history" rows={runs.map(TaskRow)} empty="Nothing has been run yet." />
      </div>
    </div>
  );
  return workPage(workspace, 'Runs', 'Runs', body);
}
