import type { JSX } from 'preact';
import { type InContest, isUnanswered, labelledProblems, labelsOf } from '#libs/contests';
import { MOST_CHARACTERS, readerOf, type Thread } from '#libs/contests';
import { Form, Select, useRefused } from '../../ui/form.js';
import { Pager } from '../../ui/pager.js';
import { Section, Time } from '../../ui/parts.js';
import type { PageReply } from '../../ui/reply.js';
import { planPath } from '../plans/plan-path.js';
import { contestPage, Live } from './parts.view.js';
import { mailOf } from './status.js';

const PAGE_THREADS = 100;

function TextBox({ id, label, text }: { id: string; label: string; text?: string }): JSX.Element {
  return (
    <div class="mb-2">
      <label class="form-label" for={id}>
        {label}
      </label>
      <textarea
        class="form-control"
        id={id}
        name="text"
        rows={3}
        maxlength={MOST_CHARACTERS}
        required
      >
        {text}
      </textarea>
    </div>
  );
}

function Composer({ entered: { plan, role } }: { entered: InContest }): JSX.Element {
  const isJury = role === 'owner';
  const action = planPath(plan, 'clarifications', isJury ? 'announce' : 'ask');
  const problems = labelledProblems(plan, 'public');
  return (
    <Section
      title={isJury ? 'Tell everyone' : 'Ask the jury'}
      about={!isJury && 'If the jury answers to all, others read your question, but not who asked.'}
    >
      <Form action={action} anyTab>
        <Select
          label="About"
          name="problem"
          choices={problems.map(({ problem }) => problem)}
          labels={Object.fromEntries(
            problems.map((set) => [set.problem, `${set.label}: ${set.problem}`]),
          )}
          none="The contest in general"
        />
        <TextBox
          id="message"
          label={isJury ? 'Announcement' : 'Question'}
          text={useRefused(action)?.text}
        />
        <button class="btn btn-primary">{isJury ? 'Announce' : 'Ask'}</button>
      </Form>
    </Section>
  );
}

function AnswerForm({ entered, thread }: { entered: InContest; thread: Thread }): JSX.Element {
  const { id, question } = thread;
  const action = planPath(entered.plan, 'clarifications', 'answer');
  const refused = useRefused(action);
  const typed = refused?.id === id ? refused.text : undefined;
  return (
    <details open={isUnanswered(thread) || typed !== undefined}>
      <summary>{isUnanswered(thread) ? 'Reply' : 'Reply again'}</summary>
      <Form action={action} values={{ id }} class="mt-2" anyTab>
        <TextBox id={`answer-${id}`} label="Answer" text={typed} />
        <div class="epm-actions">
          <button class="btn btn-primary">Answer to {question?.asker}</button>
          <button class="btn" name="all" value="on">
            Answer to all
          </button>
          <span class="form-hint">All then read the question too, but not who asked.</span>
        </div>
      </Form>
    </details>
  );
}

function Said({ by, text, at }: { by: string; text: string; at: string }): JSX.Element {
  return (
    <div>
      <div class="text-secondary">
        {by} · <Time at={at} />
      </div>
      <p class="epm-said" dir="auto">
        {text}
      </p>
    </div>
  );
}

function ThreadRow(entered: InContest, thread: Thread, label: string | undefined): JSX.Element {
  const { id, problem, question, answers } = thread;
  const isJury = entered.role === 'owner';
  const onlyTo = isJury ? `Answer to ${question?.asker ?? ''}` : 'Answer to you';
  const asker = question?.asker ?? (question?.isOwn ? 'You' : 'Someone');
  return (
    <li class="epm-thread" data-key={id}>
      <h3>
        {label && problem ? `${label}: ${problem}` : 'General'}
        {isUnanswered(thread) && <span class="epm-badge epm-warning ms-2">Unanswered</span>}
      </h3>
      {question && <Said by={`${asker} asked`} {...question} />}
      {answers.map(({ isToAll, ...said }) => (
        <Said by={!question ? 'Announcement' : isToAll ? 'Answer to all' : onlyTo} {...said} />
      ))}
      {isJury && question && <AnswerForm entered={entered} thread={thread} />}
    </li>
  );
}

export function clarificationsPage(
  entered: InContest,
  threads: Thread[],
  asked: number,
): PageReply {
  const { plan, role, actor } = entered;
  // The jury takes the question that has waited longest first.
  const ordered =
    role === 'owner'
      ? [...threads.filter(isUnanswered).reverse(), ...threads.filter((one) => !isUnanswered(one))]
      : threads;
  const pages = Math.max(1, Math.ceil(ordered.length / PAGE_THREADS));
  const page = Math.min(asked, pages);
  const labels = labelsOf(entered);
  const rows = ordered
    .slice((page - 1) * PAGE_THREADS, page * PAGE_THREADS)
    .map((thread) =>
      ThreadRow(entered, thread, thread.problem ? labels.get(thread.problem) : undefined),
    );
  const body = (
    <div class="epm-beside">
      <Live id="threads" follows={['mail', String(mailOf(plan, readerOf(entered)).count)]}>
        <Section
          title="Clarifications"
          rows={rows}
          empty="Nothing has been asked or announced. What is new appears here by itself."
        />
        <Pager
          of="clarifications"
          class="mb-4"
          page={page}
          pages={pages}
          linkTo={(to) => `?page=${to}`}
        />
      </Live>
      {!actor.readOnly && (
        <Live id="composer">
          <Composer entered={entered} />
        </Live>
      )}
    </div>
  );
  return contestPage(entered, 'Clarifications', body);
}
