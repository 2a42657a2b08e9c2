import type { Actor } from '#libs/accounts';
import { type Grants, scopeOf } from '#libs/projects';
import type { ProblemKey } from '#libs/store';
import type { VerificationView } from '#libs/submissions';
import { Form } from '../../ui/form.js';
import { Icon } from '../../ui/icon.js';
import type { PageReply } from '../../ui/reply.js';
import { scopePage } from '../projects/scope.view.js';
import { Report } from './report.view.js';
import { verifyPath } from './verify-path.js';

export function verifyPage(
  key: ProblemKey,
  may: Grants,
  view: VerificationView,
  { readOnly }: Actor,
): PageReply {
  const { current, last } = view;
  const isRunning = last !== null && !last.done;
  return scopePage(
    `Verify ${key.problem}`,
    scopeOf(key),
    may,
    <>
      <div class="epm-actions mb-3">
        <p class="epm-row-text text-secondary mb-0">
          Judges the solutions that came with {current.manifest.title}, and compares each with what
          is expected of it.
        </p>
        {!readOnly && (
          <Form action={`${verifyPath(key)}/start`}>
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
    { island: 'verify' },
  );
}
