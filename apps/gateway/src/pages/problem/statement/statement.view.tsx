import type { JSX } from 'preact';
import { SAMPLE_MARKS } from '#libs/latex';
import type { Manifest } from '#libs/store';
import { assetUrl } from '../../../ui/assets.js';
import type { Statement } from '../statements.js';
import { isInteractive } from './samples.js';
import { Download, SampleView } from './samples.view.js';
import type { StatementText } from './text.js';

const MARK = new RegExp(`(${SAMPLE_MARKS.next}|${SAMPLE_MARKS.rest})`);

/** Takes the samples that the text asks for out of `waiting`, and puts them in their places. */
function textWithSamples(text: StatementText, waiting: JSX.Element[]): JSX.Element | JSX.Element[] {
  switch (text.kind) {
    case 'html':
      return text.html.split(MARK).flatMap((part) => {
        if (MARK.test(part)) return waiting.splice(0, part === SAMPLE_MARKS.next ? 1 : Infinity);
        return part.trim() ? (
          <div class="epm-prose" dangerouslySetInnerHTML={{ __html: part }} />
        ) : (
          []
        );
      });
    case 'pdf':
      return (
        <>
          <div class="epm-pdf mb-3" data-pdf={text.url} data-worker={assetUrl('pdf-worker.js')} />
          <Download name="Download the statement" url={text.url} />
        </>
      );
    case 'source':
      return (
        <>
          <p class="text-secondary">This statement took too long to typeset. Here is its source.</p>
          <pre tabindex={0}>{text.source}</pre>
        </>
      );
    case 'unreadable':
      return <p class="text-secondary mb-0">The statement cannot be shown: {text.reason}</p>;
    case 'none':
      return (
        <p class="text-secondary mb-0">
          This problem has no statement here. Your teacher may have handed it out elsewhere.
        </p>
      );
  }
}

function notesOn(manifest: Manifest, hasSamples: boolean): string[] {
  const { generator, filter, comparison } = manifest;
  if (isInteractive(manifest))
    return [
      'This problem is interactive: your program talks with the judge. Flush your output after each line.',
    ];
  return [
    generator.kind === 'program' &&
      'A generator turns each input into what your program reads. Run the samples to see that.',
    filter.kind === 'program' &&
      "A checker reads your program's output. The output shown is what it writes for a right answer.",
    comparison.kind === 'validator' &&
      "A checker reads your program's output, so the output shown may not be the only right one.",
  ].flatMap((note) => (note && hasSamples ? note : []));
}

interface Props {
  statement: Statement;
  manifest: Manifest;
}

export function StatementCard({ statement, manifest }: Props): JSX.Element {
  const { text, samples, attachments } = statement;
  const waiting = samples.map((sample, index) => <SampleView sample={sample} number={index + 1} />);
  const body = textWithSamples(text, waiting);
  const notes = notesOn(manifest, samples.length > 0);
  const pdf = 'pdfUrl' in text &&
    text.pdfUrl && { name: 'The statement as a PDF', url: text.pdfUrl };
  const downloads = pdf ? [...attachments, pdf] : attachments;
  return (
    <article class="card" aria-label="Statement">
      <div class="card-body epm-statement" data-worker={assetUrl('pdf-worker.js')}>
        {body}
      </div>
      {waiting.length + notes.length > 0 && (
        <section class="card-body" aria-label="Samples">
          {waiting}
          {notes.map((note) => (
            <p class="text-secondary mb-1">{note}</p>
          ))}
        </section>
      )}
      {downloads.length > 0 && (
        <section class="card-body" aria-label="Attachments">
          <h2 class="h3 mb-2">Attachments</h2>
          <div class="epm-actions">{downloads.map(Download)}</div>
        </section>
      )}
    </article>
  );
}
