import type { JSX } from 'preact';
import type { Manifest } from '#libs/store';
import { assetUrl } from '../../ui/assets.js';
import { Icon } from '../../ui/icon.js';
import { page, type PageReply } from '../../ui/reply.js';
import { workPath } from '../work/work-path.js';
import { Listing } from '../../ui/listing.js';
import type { ProblemPageData } from './page-data.js';
import { filePath } from './problem-path.js';
import type { Statement } from './statements.js';
import { Workspace } from './workspace.view.js';

function StatementText({ text }: Statement): JSX.Element {
  if (text.kind === 'markdown')
    return <div class="epm-prose" dangerouslySetInnerHTML={{ __html: text.html }} />;
  if (text.kind === 'none')
    return (
      <p class="text-secondary mb-0">
        This problem has no statement here. Your teacher may have handed it out elsewhere.
      </p>
    );
  return (
    <>
      <div class="epm-pdf" data-pdf={text.url} data-worker={assetUrl('pdf-worker.js')} />
      <a class="btn btn-sm mt-3" href={text.url}>
        <Icon name="download" />
        Download the statement
      </a>
    </>
  );
}

function Samples({
  problem: { key, statement, manifest },
}: {
  problem: ProblemPageData;
}): JSX.Element {
  return (
    <section class="card-body" aria-label="Samples">
      {statement.samples.map(({ name, input, answer }, index) => (
        <div class="mb-3">
          <h2 class="h3 mb-2">Sample {index + 1}</h2>
          <div class="epm-pair">
            <Listing
              label="Input"
              excerpt={input}
              href={filePath(key, `${name}.in`)}
              of={`sample ${index + 1}`}
            />
            <Listing
              label="Output"
              excerpt={answer}
              href={filePath(key, `${name}.ftest`)}
              of={`sample ${index + 1}`}
            />
          </div>
        </div>
      ))}
      {manifest.generator.kind === 'program' && (
        <p class="text-secondary mb-1">
          A generator turns each input into what your program reads. Run the samples to see that.
        </p>
      )}
      {manifest.filter.kind === 'program' && (
        <p class="text-secondary mb-0">
          A checker reads your program's output. The output shown is what it writes for a right
          answer.
        </p>
      )}
    </section>
  );
}

function Limits({ cpuMs, memoryMb }: Manifest['limits']): JSX.Element {
  return (
    <ul class="epm-facts">
      <li>
        <Icon name="clock" />
        {cpuMs.native / 1000} s a test (Java and Lisp {cpuMs.java / 1000} s, Python{' '}
        {cpuMs.python / 1000} s)
      </li>
      <li>
        <Icon name="cpu" />
        {memoryMb} MB
      </li>
    </ul>
  );
}

export function problemPage(problem: ProblemPageData): PageReply {
  const { key, manifest, statement, result, history } = problem;
  const body = (
    <>
      <div class="mb-3">
        <a class="epm-back" href="/">
          <Icon name="arrow-left" />
          {key.project}
        </a>
        <div class="epm-actions mb-1">
          <h1 class="mb-0 me-auto">{manifest.title}</h1>
          <a class="btn btn-sm d-lg-none" href="#workspace">
            To the editor
          </a>
          <a class="btn btn-sm" href={workPath(key)} title="Add tests, debug and draw">
            <Icon name="folder" />
            Workspace
          </a>
        </div>
        <Limits {...manifest.limits} />
      </div>
      <div class="epm-split">
        <article class="card" aria-label="Statement">
          <div class="card-body">
            <StatementText {...statement} />
          </div>
          {statement.samples.length > 0 && <Samples problem={problem} />}
        </article>
        <div>
          <Workspace problem={problem} />
          <div id="result">{result?.element}</div>
          <div id="history">{history}</div>
        </div>
      </div>
    </>
  );
  return page(manifest.title, body, { width: 'full', island: 'problem' });
}
