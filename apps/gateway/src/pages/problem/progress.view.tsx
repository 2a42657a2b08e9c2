import type { ComponentChildren, JSX } from 'preact';
import type { Progress } from '#libs/jobs';
import { TestTable } from './tests.view.js';

interface Props {
  headline: string;
  view: { state: 'running'; progress: Progress } | { state: string; progress?: undefined };
  children?: ComponentChildren;
}

/** A job that has no result yet, and the tests that it has finished. */
export function JobProgress({ headline, view, children }: Props): JSX.Element {
  const progress = view.progress && view.progress.total > 0 ? view.progress : null;
  return (
    <>
      <div class="epm-callout epm-verdict">
        {view.state !== 'cancelled' && <span class="spinner-border spinner-border-sm" />}
        <div class="flex-fill">
          <h2>{headline}</h2>
          {children}
          {progress && (
            <progress
              class="epm-bar w-100"
              value={progress.done}
              max={progress.total}
              aria-hidden="true"
            />
          )}
        </div>
      </div>
      {progress && progress.tests.length > 0 && <TestTable tests={progress.tests} />}
    </>
  );
}
