import type { JSX } from 'preact';
import {
  type Board,
  describeUnsettled,
  type InContest,
  pagesOf,
  type Resolution,
  WAITING,
} from '#libs/contests';
import { type ContestPlan, phaseOf } from '#libs/projects';
import { counted } from '#libs/text';
import { Form, Tick } from '../../../ui/form.js';
import { Icon } from '../../../ui/icon.js';
import type { PageReply } from '../../../ui/reply.js';
import { planPath } from '../../plans/plan-path.js';
import { contestPage, Live } from '../parts.view.js';
import { BoardTable, Legend, SpotLine } from './board.view.js';
import { spotOf } from './spot.js';

interface Props {
  plan: ContestPlan;
  resolution: Resolution;
}

function Unsettled({ plan, resolution }: Props): JSX.Element | null {
  const text = describeUnsettled(resolution);
  if (!text) return null;
  const verdict = resolution.judgeErrors > 0 ? 'JE' : WAITING;
  return (
    <div class="epm-callout epm-warning mb-2" data-key="unsettled">
      <Icon name="alert-triangle" />
      <div>
        <p class="mb-1">
          {text} The standings may yet change.{' '}
          <a href={`${planPath(plan, 'submissions')}?verdict=${verdict}`}>See which</a>
        </p>
        <Tick label="Reveal anyway" name="anyway" />
      </div>
    </div>
  );
}

function Controls({ plan, resolution }: Props): JSX.Element {
  const phase = phaseOf(plan);
  if (phase === 'final') return <p class="mb-0">Every result is shown. The standings are final.</p>;
  if (phase !== 'ended') return <p class="mb-0">Frozen results are revealed here after the end.</p>;
  const path = planPath(plan, 'scoreboard', 'reveal');
  const [next] = resolution.hidden;
  return (
    <Form action={`${path}/next`} id="reveal" anyTab>
      <Unsettled plan={plan} resolution={resolution} />
      <div class="epm-actions">
        <button id="reveal-next" class="btn btn-primary" aria-keyshortcuts="ArrowRight PageDown">
          {next ? 'Reveal next' : 'Make the standings final'}
        </button>
        <span class="epm-row-text">
          {next
            ? `Next: ${next.team.name}, problem ${next.set.label}. ${counted(resolution.hidden.length, 'result')} to go.`
            : 'No result is hidden.'}{' '}
          <span class="text-secondary">Space, → and Page Down do the same.</span>
        </span>
        <button
          class="btn"
          formaction={`${path}/all`}
          data-confirm="Show every frozen result at once? This cannot be undone."
        >
          Reveal all
        </button>
      </div>
    </Form>
  );
}

/** `board` is the public's, so that this page too may be shown to a hall. */
export function revealPage(
  entered: InContest,
  board: Board,
  resolution: Resolution,
  work: string,
): PageReply {
  const page = spotOf(board)?.page ?? pagesOf(board.standings.size);
  const body = (
    <>
      <BoardTable board={board} page={page} view="public" follows />
      <Legend board={board} />
      <section class="card card-body epm-controls" aria-label="Reveal the results">
        <SpotLine />
        <Live id="reveal-controls" follows={['work', work]}>
          <Controls plan={entered.plan} resolution={resolution} />
        </Live>
        <div id="reveal-alert" class="fw-medium" role="alert" />
      </section>
    </>
  );
  return contestPage(entered, 'Reveal the results', body);
}
