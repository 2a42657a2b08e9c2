import type { JSX } from 'preact';
import type { Entered, RejudgeStatus, ResultHistory } from '#libs/contests';
import type { Plan, RejudgeTarget } from '#libs/store';
import { counted } from '#libs/text';
import { Field, Form, Select } from '../../ui/form.js';
import { PageLinks } from '../../ui/pager.js';
import { Row, Section, Time } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { planPage } from '../plans/frame.view.js';
import { planPath } from '../plans/plan-path.js';
import { problemPath } from '../problem/problem-path.js';
import { choiceOf } from './asked.js';
import { Brief } from './brief.view.js';
import { describeTarget, STATE_NAMES } from './wording.js';

interface Shown {
  rejudges: RejudgeStatus[];
  older: number | null;
  chosen: RejudgeTarget | null;
  history: ResultHistory | null;
}

const ABOUT =
  "Submissions are judged again on each problem's latest version. You see what would change, and nothing does until you apply it.";

function Start({ plan, chosen }: { plan: Plan; chosen: RejudgeTarget | null }): JSX.Element {
  const action = planPath(plan, 'rejudge', 'start');
  const targets = [...plan.sittings.values()].flatMap(({ name, problems }): RejudgeTarget[] => [
    { type: 'sitting', name },
    ...problems.map(({ problem }) => ({ type: 'problem' as const, name: problem })),
  ]);
  const labels = Object.fromEntries(
    targets.map((target) => [choiceOf(target), describeTarget(plan, target)]),
  );
  return (
    <Section title="Start a rejudge" about={ABOUT}>
      {targets.length > 0 && (
        <Form action={action} class="mb-4">
          <Select
            label="What to rejudge"
            name="what"
            value={chosen ? choiceOf(chosen) : undefined}
            choices={Object.keys(labels)}
            labels={labels}
          />
          <button class="btn btn-primary">Preview the rejudge</button>
        </Form>
      )}
      <Form action={action}>
        <Field
          label={targets.length > 0 ? 'Or one submission' : 'One submission'}
          name="submission"
          value={chosen?.type === 'submission' ? chosen.name : undefined}
          hint="Its ID, or the address of its result."
          button="Preview"
          verbatim
          required
        />
      </Form>
    </Section>
  );
}

function Submission({ plan, entry, results }: { plan: Plan } & ResultHistory): JSX.Element {
  const { id, account, problem, receivedAt } = entry;
  const about = (
    <>
      <a href={`${problemPath({ project: plan.project, problem })}?attempt=${id}#result`}>
        {plan.withAccount(account)?.name ?? account}'s submission to {problem}
      </a>
      , <Time at={receivedAt} />. These are the results that it has had.
    </>
  );
  const rows = results.map(({ judgedAt, rejudge, ...result }, index) => (
    <li>
      <div class="epm-row-text">
        <Brief result={result} />
      </div>
      {index === results.length - 1 && <span class="epm-badge">Counts</span>}
      {rejudge && <a href={planPath(plan, 'rejudge', String(rejudge))}>Rejudge {rejudge}</a>}
      <span class="text-secondary">
        <Time at={judgedAt} />
      </span>
    </li>
  ));
  return (
    <Section title="Rejudge a submission" about={about} rows={rows} empty="It is being judged.">
      <Form action={planPath(plan, 'rejudge', 'start')} values={{ submission: id }}>
        <p class="text-secondary">
          Nothing changes until you have seen the new result, and apply it.
        </p>
        <div class="epm-actions">
          <button class="btn btn-primary">Preview the rejudge</button>
          <a href={planPath(plan, 'rejudge')}>Rejudge something else</a>
        </div>
      </Form>
    </Section>
  );
}

export function rejudgesPage(entered: Entered, shown: Shown): PageReply {
  const { plan } = entered;
  const { rejudges, older, chosen, history } = shown;
  const rows = rejudges.map(({ number, target, state, total, by, at }) => (
    <Row
      title={
        <a href={planPath(plan, 'rejudge', String(number))}>
          Rejudge {number}: {describeTarget(plan, target)}
        </a>
      }
      badge={STATE_NAMES[state]}
      about={
        <>
          {counted(total, 'submission')}, started by {by}, <Time at={at} />
        </>
      }
    />
  ));
  const body = (
    <div class="epm-rejudges">
      {history ? <Submission plan={plan} {...history} /> : <Start plan={plan} chosen={chosen} />}
      <Section title="Rejudges" rows={rows} empty="Nothing has been rejudged.">
        {older && (
          <PageLinks
            of="rejudges"
            class=""
            links={{ Older: `${planPath(plan, 'rejudge')}?before=${older}` }}
          />
        )}
      </Section>
    </div>
  );
  return planPage(entered, 'Rejudge', body, { island: 'rejudge' });
}
