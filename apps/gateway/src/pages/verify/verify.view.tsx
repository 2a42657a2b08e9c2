import type { Actor } from '#libs/accounts';
import type { ProblemKey } from '#libs/store';
import type { VerificationView } from '#libs/submissions';
import { Form } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import { Heading } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { problemPath } from '../problem/problem-path.js';
import { Report } from './report.view.js';
import { verifyPath } from './verify-path.js';

export function verifyPage(
  key: ProblemKey,
  view: VerificationView,
  { readOnly }: Actor,
): PageReply {
  const { current, last } = view;
  const title = `Verify ${key.problem}`;
  const isRunning = last !== null && !last.done;
  return page(
    title,
    <>
      <div class="epm-verify-head">
        <Heading title={title}>
          Judges the solutions that came with{' '}
          <a href={problemPath(key)}>{current.manifest.title}</a>, in{' '}
          <a href={`/projects/${key.project}`}>{key.project}</a>, and compares each with what is
          expected of it.
        </Heading>
        {!readOnly && (
          <Form action={`${verifyPath(key)}/start`} class="mb-4">
            <button
              id="verify"
              class="btn btn-primary"
              disabled={isRunning && last.version === current.number}
            >
              <Icon name="shield-check" />
              Verify
            </button>
          </Form>
        )}
      </div>
      <div id="report" data-events={isRunning ? `${verifyPath(key)}/events` : undefined}>
        <Report problem={key} view={view} />
      </div>
      <div id="announcer" class="visually-hidden" role="status" />
    </>,
    { width: 'wide', island: 'verify' },
  );
}
