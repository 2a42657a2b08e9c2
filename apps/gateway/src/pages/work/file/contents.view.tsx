import type { JSX } from 'preact';
import { printable } from '#libs/text';
import { assetUrl } from '../../../ui/assets.js';
import type { Contents } from './contents.js';

function Pager({ page, pages, path }: { page: number; pages: number; path: string }): JSX.Element {
  const link = (label: string, to: number): JSX.Element | false =>
    to !== page &&
    to >= 1 &&
    to <= pages && (
      <a class="btn btn-sm" href={`${path}?page=${to}`}>
        {label}
      </a>
    );
  return (
    <nav class="epm-actions mb-2" aria-label="Pages of the file">
      <span class="text-secondary me-auto">
        Page {page} of {pages}
      </span>
      {[link('First', 1), link('Previous', page - 1), link('Next', page + 1), link('Last', pages)]}
    </nav>
  );
}

/** `path` is the page that shows the file's other pages. */
export function FileContents({
  contents,
  name,
  path,
}: {
  contents: Contents;
  name: string;
  path: string;
}): JSX.Element {
  switch (contents.kind) {
    case 'pdf':
      return (
        <div
          class="epm-pdf epm-sheet"
          data-pdf={contents.url}
          data-worker={assetUrl('pdf-worker.js')}
        />
      );
    case 'image':
      return <img src={contents.url} alt={name} />;
    case 'markdown':
      return <div class="epm-prose" dangerouslySetInnerHTML={{ __html: contents.html }} />;
    case 'options':
      return (
        <dl class="epm-facts-table">
          {contents.entries.map(([key, value]) => [
            <dt>{key}</dt>,
            <dd>{JSON.stringify(value)}</dd>,
          ])}
        </dl>
      );
    case 'binary':
      return <p class="text-secondary mb-0">This is not text. Download it to use it.</p>;
    case 'text':
      return (
        <>
          {contents.pages > 1 && <Pager {...contents} path={path} />}
          <pre class="epm-file" tabindex={0}>
            <code>{printable(contents.text)}</code>
            {contents.text === '' && <em>(empty)</em>}
          </pre>
        </>
      );
  }
}
