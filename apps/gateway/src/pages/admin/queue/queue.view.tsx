import type { JSX } from 'preact';
import { duration, type QueueView, RECENT_MINUTES, type Status } from '#libs/operations';
import { JOB_CLASSES } from '#libs/store';
import { counted } from '#libs/text';
import { Field, Form } from '../../../ui/form.js';
import { Icon } from '../../../ui/icon.js';
import { Section } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { ADMIN_PATHS, adminPage } from '../frame.view.js';
import { Charts } from './charts.view.js';
import { Control, CONTROL_FORM, Panel } from './controls.view.js';
import { FailedJobs, WaitingJobs } from './jobs.view.js';
import { Workers } from './workers.view.js';

const PATH = ADMIN_PATHS.Queue;

function Tiles({ queue, workers, failures }: Status & { queue: QueueView }): JSX.Element {
  const { waiting, waitMs, oldestWaitMs } = queue;
  const slots = workers.reduce((sum, { state, slots }) => sum + (state === 'lost' ? 0 : slots), 0);
  const classes = JOB_CLASSES.filter((name) => waiting[name] > 0).map(
    (name) => `${waiting[name]} ${name}`,
  );
  const tiles = [
    ['Waiting', queue.depth, classes.join(', ') || 'of any kind'],
    ['Oldest wait', oldestWaitMs === null ? '–' : duration(oldestWaitMs), 'of a job yet to start'],
    ['Running', queue.running, `on ${counted(slots, 'slot')}`],
    [
      'Median wait',
      waitMs ? duration(waitMs.p50) : '–',
      waitMs
        ? `p95 ${duration(waitMs.p95)}, p99 ${duration(waitMs.p99)}`
        : `no start in ${RECENT_MINUTES} minutes`,
    ],
    ['Jobs a minute', queue.finishedPerMinute.toFixed(1), `over ${RECENT_MINUTES} minutes`],
    ['Failed', failures.total, 'or cancelled'],
  ];
  return (
    <dl class="card-body epm-tiles">
      {tiles.map(([name, value, about]) => (
        <div>
          <dt>{name}</dt>
          <dd class="epm-figure">{value}</dd>
          <dd class="text-secondary small">{about}</dd>
        </div>
      ))}
    </dl>
  );
}

function Alert({ tone, text }: Status['alerts'][number]): JSX.Element {
  return (
    <div class={`epm-callout epm-${tone} mb-3`} data-key={text}>
      <Icon name="alert-triangle" />
      <div class="text-break">{text}</div>
    </div>
  );
}

/** The part of the page that the event stream keeps fresh. It is the same for every viewer. */
export function Dashboard(status: Status): JSX.Element {
  const { alerts, queue, workers, failures } = status;
  const toggle = queue?.paused ? (
    <Control action="resume" label="Resume the queue" />
  ) : (
    <Control
      action="pause"
      label="Pause the queue"
      confirm="Let no job start until the queue is resumed?"
    />
  );
  return (
    <>
      {alerts.map(Alert)}
      {queue && (
        <>
          <Panel title="Queue" note={queue.paused ? 'Paused' : undefined} controls={toggle}>
            <Tiles {...status} queue={queue} />
            <Charts history={queue.history} />
          </Panel>
          <Workers workers={workers} />
        </>
      )}
      <FailedJobs {...failures} />
      {queue && <WaitingJobs {...queue} />}
    </>
  );
}

export function queuePage(status: Status): PageReply {
  return adminPage(
    'Queue',
    <>
      <div id="stale" role="alert" hidden>
        <Alert
          tone="warning"
          text="This page has lost touch with the site, so what it shows is old. It keeps trying; reload it to see why."
        />
      </div>
      <div id="dashboard" data-events={`${PATH}/events`}>
        <Dashboard {...status} />
      </div>
      <Form id={CONTROL_FORM} action={`${PATH}/pause`}>
        {null}
      </Form>
      <Section
        title="Cancel all of an account's jobs"
        about="Those that wait and those that run. Cancelled submissions are listed as failed, and can be retried."
      >
        <Form action={`${PATH}/cancel-all`} confirm="Cancel every unfinished job of this account?">
          <Field label="User or team" name="account" button="Cancel all" verbatim required />
        </Form>
      </Section>
      <div id="announcer" class="visually-hidden" role="status" />
    </>,
  );
}
