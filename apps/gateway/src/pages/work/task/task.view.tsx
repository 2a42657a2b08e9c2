import type { JSX } from 'preact';
import type { Outcome, StepReport, Task } from '#libs/store';
import { counted } from '#libs/text';
import type { TaskView, Workspace } from '#libs/workspace';
import { Form } from '../../../ui/form.js';
import { Icon } from '../../../ui/icon.js';
import { Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { DifferenceTable } from '../../../ui/difference.js';
import { Messages } from '../../../ui/listing.js';
import { memory, seconds } from '../../../ui/units.js';
import { JobProgress } from '../../problem/progress.view.js';
import { TestTable } from '../../problem/tests.view.js';
import { Score, toneOf } from '../../../ui/verdict.js';
import type { Contents } from '../file/contents.js';
import { FileContents } from '../file/contents.view.js';
import { MakeButton, workPage } from '../frame.view.js';
import { workPath } from '../work-path.js';
import { summaryOf } from './task-row.view.js';

const REMEDY_LABELS = { trace: 'Show a backtrace', sanitizer: 'Run with the sanitizers' };
const STEPS_UNFOLDED = 12;

function Log({
  task,
  step: { source },
  label,
  text,
}: {
  task: Task;
  step: StepReport;
  label: string;
  text: string;
}): JSX.Element {
  return (
    <Messages
      label={label}
      text={text}
      mainFile={source?.mentionedAs ?? ''}
      href={source && workPath(task, 'file', source.file)}
    />
  );
}

function StepRow({
  task,
  step,
  isKept,
}: {
  task: Task;
  step: StepReport;
  isKept: boolean;
}): JSX.Element {
  const { target, state, command, cpuMs, memoryKb, log, grade } = step;
  return (
    <li class="d-block">
      <div class="epm-actions">
        {state === 'failed' || !isKept ? (
          <span class="fw-medium">{target}</span>
        ) : (
          <a class="fw-medium" href={workPath(task, 'file', target)}>
            {target}
          </a>
        )}
        {state === 'fresh' && <span class="epm-badge">Up to date</span>}
        {grade ? <Score {...grade} /> : state === 'failed' && <Score verdict="CE" score="Failed" />}
        {cpuMs !== undefined && memoryKb !== undefined && (
          <span class="text-secondary small ms-auto">
            {seconds(cpuMs)} · {memory(memoryKb)}
          </span>
        )}
      </div>
      {command && <code class="epm-command">{command}</code>}
      {log && <Log task={task} step={step} label="Standard error" text={log} />}
    </li>
  );
}

/** The part of the page that the event stream replaces. */
export function TaskProgress({ view }: { view: TaskView }): JSX.Element {
  return <JobProgress headline={summaryOf(view).text} view={view} />;
}

function explanationOf(task: Task, { state, message, steps, run }: Outcome): string {
  if (state === 'aborted') return 'Nothing was changed.';
  const last = steps.at(-1);
  if (state === 'failed')
    return `${message || `Making ${last?.target ?? task.file} failed.`} Your files are as they were.`;
  if (!run) return `${counted(steps.filter((step) => step.state === 'made').length, 'file')} made.`;
  const { firstFailed, tests, verdict } = run.result;
  if (verdict === 'AC')
    return `${task.file}: ${counted(tests.length, 'test')} passed. A run is not a submission.`;
  return firstFailed
    ? `${task.file}: the first test to fail is ${firstFailed}.`
    : `${task.file}: the solution does not compile.`;
}

function Ended({
  workspace,
  view,
  outcome,
  result,
}: {
  workspace: Workspace;
  view: TaskView;
  outcome: Outcome;
  result: Contents | null;
}): JSX.Element {
  const { task } = view;
  const { steps, run } = outcome;
  const { text, verdict = 'AC' } = summaryOf(view);
  const path = workPath(task, 'job', task.id);
  const last = steps.at(-1);
  const remedies = workspace.actor.readOnly ? [] : (last?.remedies ?? []);
  const rows = steps.map((step) => (
    <StepRow task={task} step={step} isKept={outcome.state === 'done'} />
  ));
  const filePath = workPath(task, 'file', task.file);
  return (
    <>
      <section class="card epm-result mb-4" aria-label="Result">
        <div class={`epm-callout epm-verdict epm-${toneOf(verdict)}`}>
          <Icon name={verdict === 'AC' ? 'circle-check' : 'alert-triangle'} />
          <div>
            <h2>{text}</h2>
            {explanationOf(task, outcome)} {run?.result.message}
          </div>
        </div>
        {remedies.length > 0 && (
          <div class="card-body epm-actions">
            {remedies.map((target) => (
              <MakeButton
                page={path}
                target={target}
                label={REMEDY_LABELS[target.endsWith('.trace') ? 'trace' : 'sanitizer']}
              />
            ))}
          </div>
        )}
        {last?.comparison && (
          <div class="card-body">
            <DifferenceTable {...last.comparison} filtered={false} />
          </div>
        )}
        {run && last?.state === 'failed' && <ul class="epm-rows">{rows.at(-1)}</ul>}
        {run && run.result.tests.length > 0 && <TestTable tests={run.result.tests} />}
        {result && last && (
          <div class="card-body">
            {result.kind === 'text' && /\.(trace|sanitizer)$/.test(task.file) ? (
              <Log task={task} step={last} label={task.file} text={result.text} />
            ) : (
              <FileContents contents={result} name={task.file} path={filePath} />
            )}
          </div>
        )}
        {run && (
          <details class="epm-fold">
            <summary>{task.file.replace(/run$/, 'rout')}</summary>
            <pre class="epm-file m-3 mt-0" tabindex={0}>
              {run.rout}
            </pre>
          </details>
        )}
      </section>
      <a class="btn mb-4" href={task.type === 'run' ? workPath(task, 'runs') : workPath(task)}>
        Back to the {task.type === 'run' ? 'runs' : 'files'}
      </a>
      {rows.length > STEPS_UNFOLDED ? (
        <details class="card epm-fold">
          <summary>The {rows.length} steps</summary>
          <ul class="epm-rows">{rows}</ul>
        </details>
      ) : (
        rows.length > 0 && <Section title="Commands" rows={rows} />
      )}
    </>
  );
}

export function taskPage(workspace: Workspace, view: TaskView, result: Contents | null): PageReply {
  const { task } = view;
  const path = workPath(task, 'job', task.id);
  const body =
    view.state === 'ended' ? (
      <Ended workspace={workspace} view={view} outcome={view.outcome} result={result} />
    ) : (
      <>
        <section
          class="card epm-result mb-3"
          id="result"
          data-events={`${path}/events`}
          aria-label="Progress"
        >
          <TaskProgress view={view} />
        </section>
        {!workspace.actor.readOnly && (
          <Form action={`${path}/abort`}>
            <button class="btn">Abort</button>
          </Form>
        )}
      </>
    );
  return workPage(workspace, task.type === 'run' ? 'Runs' : 'Files', task.file, body);
}
