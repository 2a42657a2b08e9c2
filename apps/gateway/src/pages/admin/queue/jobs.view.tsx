import type { JSX } from 'preact';
import { describeJob, duration, type FailureView, type JobView } from '#libs/operations';
import type { QueueView, Status } from '#libs/operations';
import { counted } from '#libs/text';
import { Time } from '../../../ui/parts.js';
import { Control, Panel, Rows } from './controls.view.js';

function Subject(job: JobView | FailureView): JSX.Element {
  const { project, problem, submission } = job;
  const words = describeJob(job);
  if (!project || !submission) return <span>{words}</span>;
  return <a href={`/problems/${project}/${problem}?attempt=${submission}`}>{words}</a>;
}

/** A waiting or running job. */
export function JobRow(job: JobView): JSX.Element {
  const words = describeJob(job);
  return (
    <li data-key={job.name}>
      <div class="epm-row-text">
        <Subject {...job} /> <span class="epm-badge">{job.class}</span>
      </div>
      <span class="text-secondary epm-figure">{duration(job.forMs)}</span>
      <Control
        action="cancel"
        label="Cancel"
        on={{ name: 'job', value: job.name, words }}
        confirm={`Cancel the ${words}?`}
      />
    </li>
  );
}

export function WaitingJobs({ oldest, depth }: QueueView): JSX.Element {
  const note = depth > oldest.length && `The oldest ${oldest.length} of ${depth}`;
  return (
    <Panel title="Waiting jobs" note={note}>
      <Rows rows={oldest.map(JobRow)} empty="No job is waiting." />
    </Panel>
  );
}

function FailureRow(failure: FailureView): JSX.Element {
  const on = { name: 'job', value: failure.name, words: describeJob(failure) };
  return (
    <li data-key={failure.name}>
      <div class="epm-row-text epm-broad">
        <Subject {...failure} />{' '}
        <span class="text-secondary ms-1">
          <Time at={failure.at} />
        </span>
        <div>{failure.cause}</div>
        {failure.detail && (
          <details>
            <summary class="text-secondary">Details</summary>
            <pre class="epm-wrapped mt-2 mb-0">{failure.detail}</pre>
          </details>
        )}
      </div>
      <Control action="retry" label="Retry" on={on} />
      <Control action="dismiss" label="Dismiss" on={on} />
    </li>
  );
}

export function FailedJobs({ total, newest }: Status['failures']): JSX.Element {
  const all = counted(total, 'submission');
  const controls = total > 0 && (
    <>
      <Control
        action="retry-all"
        label="Retry all"
        confirm={`Judge ${all} again, cancelled ones too?`}
      />
      <Control
        action="dismiss-all"
        label="Dismiss all"
        confirm={`Leave ${all} without a verdict?`}
      />
    </>
  );
  const note = total > newest.length && `The newest ${newest.length} of ${total}`;
  return (
    <Panel title="Failed jobs" note={note} controls={controls}>
      <Rows rows={newest.map(FailureRow)} empty="No submission has failed or been cancelled." />
    </Panel>
  );
}
