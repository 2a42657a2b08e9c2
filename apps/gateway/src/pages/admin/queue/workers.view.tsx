import type { JSX } from 'preact';
import { duration, sandboxCaveat, stateOf, type WorkerView } from '#libs/operations';
import { counted } from '#libs/text';
import { Time } from '../../../ui/parts.js';
import { Control, Panel, Rows } from './controls.view.js';
import { JobRow } from './jobs.view.js';

const TONES: Partial<Record<string, string>> = {
  working: 'success',
  ailing: 'danger',
  lost: 'danger',
};

const LOST = 'It has stopped reporting. Other workers take over its jobs.';
const SLOW = 'Much slower than the other workers: a solution near its time limit may fail here.';

function Notes(worker: WorkerView): JSX.Element {
  const notes = [
    ['danger', worker.state === 'lost' && LOST],
    ['danger', worker.fault],
    ['warning', worker.slow && SLOW],
    ...worker.differences.map((difference) => ['warning', difference] as const),
    ['warning', sandboxCaveat(worker.sandbox)],
  ] as const;
  return (
    <div>{notes.map(([tone, text]) => text && <p class={`epm-note epm-${tone}`}>{text}</p>)}</div>
  );
}

function Worker(worker: WorkerView): JSX.Element {
  const { id, host, jobs, calibrationMs } = worker;
  const state = stateOf(worker);
  const on = { name: 'worker', value: id, words: `worker ${id}` };
  return (
    <li class="epm-worker" data-key={id}>
      <div class="epm-actions">
        <h3 class="h4 mb-0">{host}</h3>
        <span class="me-auto">
          <span class={`epm-badge epm-toned epm-${TONES[state] ?? 'warning'}`}>{state}</span>
          {worker.slow && <span class="epm-badge epm-toned epm-warning ms-1">slow</span>}
        </span>
        {worker.drainAsked ? (
          <Control action="resume-worker" label="Resume" on={on} />
        ) : (
          state !== 'lost' && <Control action="drain" label="Drain" on={on} />
        )}
      </div>
      <ul class="epm-facts">
        <li>ID {id}</li>
        <li>
          {jobs.length} of {counted(worker.slots, 'slot')} busy
        </li>
        <li>
          Load {worker.load.toFixed(1)} on {counted(worker.cores, 'core')}
        </li>
        <li>Sandbox: {worker.sandbox}</li>
        <li>Calibration: {calibrationMs === null ? 'none yet' : duration(calibrationMs)}</li>
      </ul>
      <Notes {...worker} />
      <details>
        <summary class="text-secondary">Versions and process</summary>
        <ul class="epm-facts mt-1">
          {Object.entries(worker.versions).map(([name, version]) => (
            <li>
              {name}: {version}
            </li>
          ))}
          <li>Process {worker.pid}</li>
          <li>
            Started <Time at={worker.startedAt} />
          </li>
        </ul>
      </details>
      {jobs.length > 0 && (
        <ul class="epm-rows epm-running" aria-label={`Jobs of worker ${id}`}>
          {jobs.map(JobRow)}
        </ul>
      )}
    </li>
  );
}

export function Workers({ workers }: { workers: WorkerView[] }): JSX.Element {
  const working = workers.filter((worker) => stateOf(worker) === 'working').length;
  return (
    <Panel
      title="Workers"
      note={workers.length > 0 && `${working} of ${workers.length} taking jobs`}
    >
      <Rows rows={workers.map(Worker)} empty="No worker has reported." />
    </Panel>
  );
}
