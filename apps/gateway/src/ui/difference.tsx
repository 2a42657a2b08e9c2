import type { JSX } from 'preact';
import type { Place } from '#libs/scoring';
import type { TestResult } from '#libs/store';
import { type Excerpt, printable } from '#libs/text';
import { splitAt } from './split-line.js';

type Difference = NonNullable<TestResult['difference']>;

const EXPLANATIONS: Partial<Record<string, string>> = {
  'Output Ends Too Soon': 'Your output stops before the expected one does.',
  'Superfluous Lines at End of Output': 'Your output goes on after the expected one ends.',
  'Missing Tokens from End of Line': 'Your line stops too soon.',
  'Extra Tokens at End of Line': 'Your line has something extra at its end.',
  'Token is Not a Number':
    'A number is expected here. If that is a prompt or a label, leave it out.',
  'Token is Not a Word': 'A word is expected here.',
  'Token is Not a Separator': 'Punctuation is expected here.',
  'Unequal Words': 'The words differ.',
  'Unequal Separators': 'The punctuation differs.',
  'Unequal Integers': 'The numbers differ.',
  'Unequal Numbers': 'The numbers differ by more than is allowed.',
  'Token End Columns are Not Equal': 'The text is right, but the spacing differs.',
  'Unequal Tokens': 'The marked text differs.',
  'Superfluous Output': 'Your output goes on after the expected one ends.',
  'Unequal White Space': 'Every space, tab, line end and carriage return counts in this problem.',
  'Missing Newline at End of Output': 'End your last line too.',
  'Extra Newline at End of Output': 'The expected output has no line end after its last line.',
};

const MOST_SHOWN = 80;
const clipped = (text: string): string =>
  text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN)}…` : text;

function withWhiteSpace(text: string): (string | JSX.Element)[] {
  return printable(text.replaceAll('\r', ''))
    .split(/([ \t])/)
    .map((part) =>
      part === ' ' || part === '\t' ? (
        <span class={part === ' ' ? 'epm-space' : 'epm-tab'}>{part}</span>
      ) : (
        part
      ),
    );
}

function Cell({
  excerpt,
  place,
  offset,
}: {
  excerpt: Excerpt;
  place: Place;
  offset: number;
}): JSX.Element {
  const number = place.line + offset;
  const line = excerpt.lines[number - excerpt.firstLine];
  if (!line) {
    return (
      <>
        <td class="epm-line-number" />
        <td>{offset === 0 && <mark class="epm-absent">end of output</mark>}</td>
      </>
    );
  }
  const [before, token, after] = offset === 0 ? splitAt(line, place) : [line.text, '', ''];
  return (
    <>
      <td class="epm-line-number">{number}</td>
      <td>
        {withWhiteSpace(clipped(before))}
        {token && <mark>{printable(clipped(token))}</mark>}
        {offset === 0 && !token && (
          <mark class="epm-absent">{line.text.trim() ? 'end of line' : 'blank line'}</mark>
        )}
        {withWhiteSpace(clipped(after))}
      </td>
    </>
  );
}

interface DifferenceProps {
  difference: Difference;
  compared: Excerpt;
  expected: Excerpt;
  filtered: boolean;
}

/** Both outputs side by side, lined up at their first difference. */
export function DifferenceTable({
  difference: { kind, output, test },
  compared,
  expected,
  filtered,
}: DifferenceProps): JSX.Element {
  const first = Math.min(compared.firstLine - output.line, expected.firstLine - test.line);
  const lastOf = ({ firstLine, lines }: Excerpt, { line }: Place): number =>
    firstLine + lines.length - 1 - line;
  const last = Math.max(0, lastOf(compared, output), lastOf(expected, test));
  const offsets = Array.from({ length: last - first + 1 }, (_, index) => first + index);
  return (
    <div>
      <p class="mb-2">
        <strong>
          Line {output.line}: {kind}.
        </strong>{' '}
        {EXPLANATIONS[kind]}
      </p>
      <table class="epm-difference" aria-label="The first difference">
        <colgroup>
          <col class="epm-line-number" />
          <col />
          <col class="epm-line-number" />
          <col />
        </colgroup>
        <thead>
          <tr>
            <th colspan={2}>{filtered ? 'What the checker made of your output' : 'Your output'}</th>
            <th colspan={2}>Expected</th>
          </tr>
        </thead>
        <tbody>
          {offsets.map((offset) => (
            <tr class={offset === 0 ? 'epm-differs' : undefined}>
              <Cell excerpt={compared} place={output} offset={offset} />
              <Cell excerpt={expected} place={test} offset={offset} />
            </tr>
          ))}
        </tbody>
      </table>
      <p class="text-secondary small mt-1 mb-0">A dot is a space, and an arrow is a tab.</p>
    </div>
  );
}
