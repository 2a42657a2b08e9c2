import type { JSX } from 'preact';
import type { Commit, FileDifference } from '#libs/history';
import { printable } from '#libs/text';
import type { Workspace } from '#libs/workspace';
import { Form } from '../../../ui/form.js';
import { PageLinks } from '../../../ui/pager.js';
import { Section, Time } from '../../../ui/parts.js';
import type { PageReply } from '../../../ui/reply.js';
import { withQuery } from '../../../ui/with-query.js';
import { workPage } from '../frame.view.js';
import { workPath } from '../work-path.js';

export interface HistoryPageData {
  commits: Commit[];
  page: number;
  hasOlder: boolean;
  comparison: { from?: string; to: string; files: FileDifference[] } | null;
  cloneUrl: string;
}

const SIGNS = { same: ' ', removed: '-', added: '+' };
const short = (id: string): string => id.slice(0, 7);

function FileChanges({ name, change, hunks, cut }: FileDifference): JSX.Element {
  return (
    <div class="mb-3">
      <div class="epm-label">
        {name}: {change}
      </div>
      {hunks ? (
        <table class="epm-patch" aria-label={`Changes to ${name}`}>
          {hunks.map((lines) => (
            <tbody>
              {lines.map(({ kind, before, after, text }) => (
                <tr class={`epm-${kind}`}>
                  <td>{before}</td>
                  <td>{after}</td>
                  <td>{`${SIGNS[kind]} ${printable(text)}`}</td>
                </tr>
              ))}
            </tbody>
          ))}
        </table>
      ) : (
        <p class="text-secondary mb-0">It is not text, or too large to compare here.</p>
      )}
      {cut && (
        <p class="text-secondary small mb-0">
          More has changed than is shown. Clone the history to see it all.
        </p>
      )}
    </div>
  );
}

function CompareForm({
  path,
  commits,
  comparison,
  page,
}: { path: string } & HistoryPageData): JSX.Element {
  const select = (name: 'from' | 'to', label: string, usual?: Commit): JSX.Element => {
    const chosen = comparison?.[name] ?? usual?.id;
    return (
      <label class="form-label">
        {label}
        <select class="form-select mt-1" name={name}>
          {/* One chosen on another page of the list stays chosen. */}
          {chosen && !commits.some(({ id }) => id === chosen) && (
            <option value={chosen}>{short(chosen)}</option>
          )}
          {commits.map(({ id, subject }) => (
            <option value={id} selected={id === chosen}>
              {short(id)} {subject}
            </option>
          ))}
        </select>
      </label>
    );
  };
  return (
    <form action={path}>
      <input type="hidden" name="page" value={page} />
      {select('from', 'From', commits[1])}
      {select('to', 'To', commits[0])}
      <button class="btn mt-2">Compare</button>
    </form>
  );
}

export function historyPage(workspace: Workspace, history: HistoryPageData): PageReply {
  const { commits, page, hasOlder, comparison, cloneUrl } = history;
  const path = workPath(workspace.key, 'history');
  const pageLink = (to: number): string =>
    withQuery(path, {
      page: String(to),
      ...(comparison?.from && { from: comparison.from, to: comparison.to }),
    });
  const rows = commits.map(({ id, subject, author, time, files }) => (
    <li>
      <div class="epm-row-text">
        <a href={`${path}?page=${page}&to=${id}`}>{subject}</a>
        <div class="text-secondary small">
          <code>{short(id)}</code> {author}, <Time at={time} />
        </div>
      </div>
      {files.map(
        ({ name, change }) =>
          change !== 'deleted' &&
          !workspace.actor.readOnly && (
            <Form
              action={`${path}/restore`}
              values={{ commit: id, name }}
              confirm={`Replace ${name} with this version? The present one stays in the history.`}
            >
              <button class="btn btn-sm" aria-label={`Restore ${name} as of ${short(id)}`}>
                Restore
              </button>
            </Form>
          ),
      )}
    </li>
  ));
  const body = (
    <div class="epm-beside">
      <div>
        {comparison && (
          <Section
            title={
              comparison.from
                ? `From ${short(comparison.from)} to ${short(comparison.to)}`
                : `Changed in ${short(comparison.to)}`
            }
          >
            {comparison.files.length > 0 ? comparison.files.map(FileChanges) : 'Nothing differs.'}
          </Section>
        )}
        <Section
          title="Uploads and edits"
          rows={rows}
          empty="Each file that you upload, save or delete will be listed here."
        />
        <PageLinks
          of="the history"
          class="mb-4"
          links={{ Newer: page > 1 && pageLink(page - 1), Older: hasOlder && pageLink(page + 1) }}
        />
      </div>
      <div>
        {(commits.length > 1 || page > 1) && (
          <Section title="Compare two versions">
            <CompareForm path={path} {...history} />
          </Section>
        )}
        <Section
          title="Clone with git"
          about={
            <>
              The password is an API token from your <a href="/user">Account page</a>.
            </>
          }
        >
          <code class="epm-command user-select-all">git clone {cloneUrl}</code>
        </Section>
      </div>
    </div>
  );
  return workPage(workspace, 'History', 'History', body);
}
