import type { JSX } from 'preact';
import { isVerdictOnly, scoreWithPoints, VERDICT_ONLY } from '#libs/scoring';
import type { Submission } from '#libs/store';
import type { Evidence, SubmissionView } from '#libs/submissions';
import { counted } from '#libs/text';
import { Icon } from '../../ui/icon.js';
import { Time } from '../../ui/parts.js';
import { Messages } from '../../ui/listing.js';
import { GroupTable } from './groups.view.js';
import { problemPath } from './problem-path.js';
import { JobProgress } from './progress.view.js';
import { hasDetail, TestDetail, TestTable } from './tests.view.js';
import { MEANINGS, MEANINGS_WITH_VALIDATOR, toneOf } from '../../ui/verdict.js';

type Done = Extract<SubmissionView, { state: 'done' }>;

interface ResultProps {
  submission: Submission;
  view: SubmissionView;
  evidence: Evidence | null;
}

const KINDS = { samples: 'Run of the samples', input: 'Run with your input', submit: 'Submission' };
const TESTS_UNFOLDED = 12;

export function headlineOf({ trial }: Submission, view: SubmissionView): string {
  switch (view.state) {
    case 'queued':
      if (!view.place) return 'Waiting for a judge';
      return view.place === 1 ? 'Next in the queue' : `Number ${view.place} in the queue`;
    case 'running': {
      const { stage, done, total, measuring } = view.progress;
      if (measuring) return "Measuring the problem's time limit";
      if (stage === 'compiling') return 'Compiling';
      if (trial === 'input') return 'Running';
      // A contest does not tell how far a submit has come.
      return total === 0 ? 'Being judged' : `Running test ${Math.min(done + 1, total)} of ${total}`;
    }
    case 'cancelled':
      return 'Cancelled';
    case 'done':
      return trial === 'samples' && view.verdict === 'AC'
        ? 'The samples pass'
        : scoreWithPoints(view);
  }
}

function meaningOf({ trial }: Submission, view: Done, { total, judgedBy }: Evidence): string {
  const { verdict, score, tests } = view;
  const passed = tests.filter((test) => test.verdict === 'AC').length;
  if (verdict === 'AC') {
    if (trial === 'input')
      return 'Nothing checks this output: see for yourself whether it is right.';
    if (trial === 'samples')
      return 'This run does not count. Submit, to be judged on the hidden tests too.';
    if (isVerdictOnly(view)) return 'Your program is accepted.';
    if (passed < total) return 'Your program passed every test that counts.';
    return passed === 1
      ? 'Your program passed the test.'
      : `Your program passed all ${passed} tests.`;
  }
  const meaning =
    score === 'No Output'
      ? 'Your program printed nothing.'
      : (MEANINGS_WITH_VALIDATOR[judgedBy]?.[verdict] ?? MEANINGS[verdict]);
  if (isVerdictOnly(view)) return `${meaning} ${VERDICT_ONLY}`;
  if (passed === 0 || verdict === 'JE') return meaning;
  const when = view.points === undefined ? ' before that' : '';
  return `${meaning} It passed ${passed} of ${counted(total, 'test')}${when}.`;
}

function Pending({ submission, view }: ResultProps): JSX.Element {
  return (
    <JobProgress headline={headlineOf(submission, view)} view={view}>
      {view.state === 'queued' &&
        !submission.trial &&
        'Your submission is stored. You can leave this page and come back.'}
    </JobProgress>
  );
}

function Finished({
  submission,
  view,
  evidence,
}: {
  submission: Submission;
  view: Done;
  evidence: Evidence;
}): JSX.Element {
  const { verdict, message, detail, tests, firstFailed, groups = [] } = view;
  const { mainFile } = evidence;
  const focus = tests.find(({ name }) => name === firstFailed || submission.trial === 'input');
  const others = tests.filter((test) => test !== focus && hasDetail(test, evidence));
  const messageLabel =
    verdict === 'JE' ? 'The cause' : verdict === 'CE' ? 'The compiler says' : 'Compiler warnings';
  const table = <TestTable tests={tests} limits={evidence.limits} />;
  return (
    <>
      <div class={`epm-callout epm-verdict epm-${toneOf(verdict)}`}>
        <Icon
          name={
            verdict === 'AC' ? 'circle-check' : verdict === 'JE' ? 'alert-triangle' : 'circle-x'
          }
        />
        <div>
          <h2>{headlineOf(submission, view)}</h2>
          {meaningOf(submission, view, evidence)}
        </div>
      </div>
      {groups.length > 0 && <GroupTable groups={groups} />}
      {(message || (focus && verdict !== 'JE')) && (
        <div class="card-body epm-stack">
          {focus && verdict !== 'JE' && <TestDetail test={focus} evidence={evidence} />}
          {message && <Messages label={messageLabel} text={message} mainFile={mainFile} />}
          {detail && <Messages label="For staff" text={detail} mainFile={mainFile} />}
        </div>
      )}
      {tests.length > TESTS_UNFOLDED ? (
        <details class="epm-fold">
          <summary>Time and memory of {counted(tests.length, 'test')}</summary>
          {table}
        </details>
      ) : (
        tests.length > 0 && table
      )}
      {others.map((test) => (
        <details class="epm-fold">
          <summary class="text-break">
            {evidence.tests.get(test.name)?.output ? 'Input and output of' : 'More about'}{' '}
            {test.name}
          </summary>
          <div class="card-body pt-0">
            <TestDetail test={test} evidence={evidence} />
          </div>
        </details>
      ))}
      <details class="epm-fold">
        <summary>
          The code that was {submission.trial ? 'run' : 'submitted'},{' '}
          <Time at={submission.receivedAt} />
        </summary>
        <div class="card-body pt-0 epm-listing">
          <pre tabindex={0}>
            <code id="judged-code" data-language={submission.language}>
              {evidence.code}
            </code>
          </pre>
          <div class="epm-actions mt-2">
            <button type="button" class="btn btn-sm" data-restore>
              Put it in the editor
            </button>
            <a
              class="btn btn-sm"
              href={`${problemPath(submission)}/attempts/${submission.id}/source`}
            >
              <Icon name="download" />
              Download
            </a>
            {!submission.trial && !isVerdictOnly(view) && (
              <a
                class="btn btn-sm"
                href={`${problemPath(submission)}/attempts/${submission.id}/rout`}
              >
                <Icon name="download" />
                The .rout file
              </a>
            )}
          </div>
        </div>
      </details>
    </>
  );
}

export function Result(props: ResultProps): JSX.Element {
  const { submission, view, evidence } = props;
  return (
    <section
      class="card mb-3 epm-result"
      aria-label={`Result: ${KINDS[submission.trial ?? 'submit']}`}
    >
      {view.state === 'done' && evidence ? (
        <Finished submission={submission} view={view} evidence={evidence} />
      ) : (
        <Pending {...props} />
      )}
    </section>
  );
}
