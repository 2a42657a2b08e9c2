import { type Grants, scopeOf } from '#libs/projects';
import { scoreWithPoints } from '#libs/scoring';
import type { ProblemKey } from '#libs/store';
import { type Checked, type Evidence } from '#libs/submissions';
import { Icon } from '../../ui/icon.js';
import { Messages } from '../../ui/listing.js';
import type { PageReply } from '../../ui/reply.js';
import { GroupTable } from '../problem/groups.view.js';
import { hasDetail, TestDetail, TestTable } from '../problem/tests.view.js';
import { scopePage } from '../projects/scope.view.js';
import { verifyPath } from './verify-path.js';

/** How one of a problem's own solutions fared. */
export function solutionPage(
  key: ProblemKey,
  may: Grants,
  check: Checked,
  evidence: Evidence,
): PageReply {
  const { path, expected, outcome } = check;
  const { result, reason } = outcome;
  const { verdict, message, detail, tests, firstFailed, groups = [] } = result;
  const failed = verdict !== 'JE' && tests.find(({ name }) => name === firstFailed);
  const later = tests.filter((test) => test !== failed && test.verdict !== 'AC');
  const { mainFile, limits, code } = evidence;
  const agreement = expected
    ? `${reason ? 'Expected' : 'As expected:'} ${expected}.`
    : 'Nothing is expected of it.';
  return scopePage(
    path,
    scopeOf(key),
    may,
    <>
      <div class="epm-actions mb-3">
        <h2 class="epm-row-text text-break mb-0">{path}</h2>
        <a class="btn" href={verifyPath(key)}>
          All solutions
        </a>
      </div>
      <section class="card mb-3 epm-result" aria-label="Result">
        <div class={`epm-callout epm-verdict epm-${reason ? 'danger' : 'success'}`}>
          <Icon name={reason ? 'circle-x' : 'circle-check'} />
          <div>
            <h2>{scoreWithPoints(result)}</h2>
            {agreement} {reason}
          </div>
        </div>
        {groups.length > 0 && <GroupTable groups={groups} />}
        {(failed || message || detail) && (
          <div class="card-body epm-stack">
            {failed && <TestDetail test={failed} evidence={evidence} />}
            {[message, detail].map(
              (text, index) =>
                text && (
                  <Messages
                    label={index > 0 ? 'In detail' : 'Messages'}
                    text={text}
                    mainFile={mainFile}
                  />
                ),
            )}
          </div>
        )}
        {tests.length > 0 && <TestTable tests={tests} limits={limits} />}
        {later
          .filter((test) => hasDetail(test, evidence))
          .map((test) => (
            <details class="epm-fold">
              <summary class="text-break">
                {test.verdict} on {test.name}
              </summary>
              <div class="card-body pt-0">
                <TestDetail test={test} evidence={evidence} />
              </div>
            </details>
          ))}
        {/* Line numbers in messages link to #editor. */}
        <details class="epm-fold">
          <summary>The code</summary>
          <div class="card-body pt-0 epm-listing">
            <pre id="editor" tabindex={0}>
              <code>{code}</code>
            </pre>
          </div>
        </details>
      </section>
    </>,
    { island: 'verify' },
  );
}
