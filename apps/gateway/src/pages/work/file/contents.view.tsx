import type { JSX } from 'preact';
import { printable } from '#libs/text';
import { assetUrl } from '../../../ui/assets.js';
import { Pager } from '../../../ui/pager.js';
import type { Contents } from './contents.js';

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
          <Pager
            of="the file"
            class="mb-2"
            page={contents.page}
            pages={contents.pages}
            linkTo={(to) => `${path}?page=${to}`}
          />
          <pre class="epm-file" tabindex={0}>
            <code>{printable(contents.text)}</code>
            {contents.text === '' && <em>(empty)</em>}
          </pre>
        </>
      );
  }
}
