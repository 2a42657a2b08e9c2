import type { JSX } from 'preact';
import type { Entered, RejudgeStatus } from '#libs/contests';
import type { RejudgePreview } from '#libs/store';
import { counted } from '#libs/text';
import type { Fields } from '../../http/form.js';
import { Form } from '../../ui/form.js';
import { Time } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { planPage } from '../plans/frame.view.js';
import { planPath } from '../plans/plan-path.js';
import { Preview } from './preview.view.js';
import { describeTarget, headlineOf, isMoving, STATE_NAMES } from './wording.js';

/** The live part of the page. */
export function Progress(status: RejudgeStatus): JSX.Element {
  const { state, judged, changed, total } = status;
  return (
    <>
      <p class="fw-medium mb-0">{headlineOf(status)}</p>
      {isMoving(status) && (
        <progress
          class="w-100 mt-2"
          aria-label="Progress"
          max={total}
          value={judged ?? undefined}
        />
      )}
      {state === 'judging' && (
        <p class="text-secondary mb-0">
          {counted(changed ?? 0, 'verdict')} would change so far. It goes on if you leave this page.
        </p>
      )}
    </>
  );
}

function Facts({ total, versions, by, at, decision }: RejudgeStatus): JSX.Element {
  const judgedOn = versions.map(({ problem, version }) => `version ${version} of ${problem}`);
  return (
    <p class="text-secondary mb-0 mt-1">
      {counted(total, 'submission')}, on {judgedOn.join(', ')}. Started by {by}, <Time at={at} />.
      {decision && (
        <>
          {decision.type === 'apply' ? ' Applied' : ' Discarded'}
          {decision.by && ` by ${decision.by}`}, <Time at={decision.at} />.
        </>
      )}
    </p>
  );
}

function Choices({ path, status }: { path: string; status: RejudgeStatus }): JSX.Element {
  const stale = status.versions.filter(({ isLatest }) => !isLatest).map(({ problem }) => problem);
  return (
    <div class="card-footer">
      {stale.length > 0 && (
        <p class="epm-callout epm-warning">
          Changed since this rejudge began: {stale.join(', ')}. To judge on the latest version,
          discard it and start another.
        </p>
      )}
      <div class="epm-actions">
        {status.state === 'ready' && (
          <Form action={`${path}/apply`}>
            <button class="btn btn-primary">Apply</button>
          </Form>
        )}
        <Form action={`${path}/discard`}>
          <button class="btn">Discard</button>
        </Form>
      </div>
    </div>
  );
}

export function rejudgePage(
  entered: Entered,
  { preview, ...status }: RejudgeStatus & { preview: RejudgePreview | null },
  query: Fields,
): PageReply {
  const { plan } = entered;
  const { number, target, state, total } = status;
  const path = planPath(plan, 'rejudge', String(number));
  const body = (
    <>
      <section class="card mb-4" aria-label="This rejudge">
        <div class="card-header d-block">
          <h2 class="card-title text-break">
            Rejudge {number}: {describeTarget(plan, target)}{' '}
            <span class="epm-badge ms-1">{STATE_NAMES[state]}</span>
          </h2>
          <Facts {...status} />
        </div>
        <div
          class="card-body"
          id="progress"
          data-events={isMoving(status) ? `${path}/events` : undefined}
        >
          <Progress {...status} />
        </div>
        {!status.decision && <Choices path={path} status={status} />}
      </section>
      {preview && preview.verdicts.length > 0 && (
        <Preview
          {...{ plan, preview, state, query }}
          isWhole={state !== 'discarded' || preview.verdicts.length === total}
        />
      )}
    </>
  );
  return planPage(entered, `Rejudge ${number}`, body, { island: 'rejudge' });
}
