import type { JSX } from 'preact';
import { printable } from '#libs/text';
import { Icon } from '../../../ui/icon.js';
import { Listing, textOfLines } from '../../../ui/listing.js';
import type { Turn } from './dialogue.js';
import type { Sample } from './samples.js';

export function Download({ name, url }: { name: string; url: string }): JSX.Element {
  return (
    <a class="btn btn-sm" href={url}>
      <Icon name="download" />
      {name}
    </a>
  );
}

function TurnItem({ speaker, lines }: Turn): JSX.Element {
  if (speaker === 'pass') return <li class="epm-label">Your program starts again</li>;
  return (
    <li class={`epm-listing epm-${speaker}-turn`}>
      <span class="visually-hidden">{speaker === 'judge' ? 'Reads' : 'Writes'}</span>
      <pre tabindex={0}>
        <code>{printable(textOfLines(lines))}</code>
      </pre>
    </li>
  );
}

export function SampleView({ sample, number }: { sample: Sample; number: number }): JSX.Element {
  const { input, answer, dialogue, extras } = sample;
  const of = `sample ${number}`;
  return (
    <div class="epm-sample">
      <h2 class="h3 mb-2">Sample {number}</h2>
      <div class="epm-pair">
        {input && <Listing label="Input" excerpt={input.excerpt} href={input.url} of={of} />}
        {answer && <Listing label="Output" excerpt={answer.excerpt} href={answer.url} of={of} />}
      </div>
      {dialogue && (
        <>
          <div class="epm-label">
            <span>Your program reads</span>
            <span>
              Your program writes{' '}
              <a href={dialogue.url} aria-label={`Download the dialogue of ${of}`} title="Download">
                <Icon name="download" />
              </a>
            </span>
          </div>
          <ol class="epm-dialogue" aria-label={`The dialogue of ${of}`}>
            {dialogue.turns.map(TurnItem)}
            {dialogue.more && <li class="epm-label">… and more</li>}
          </ol>
        </>
      )}
      {extras.length > 0 && <div class="epm-actions">{extras.map(Download)}</div>}
    </div>
  );
}
