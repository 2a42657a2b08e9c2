import type { JSX } from 'preact';
import { type Excerpt, printable } from '#libs/text';
import { Icon } from './icon.js';

interface ListingProps {
  label: string;
  excerpt: Excerpt;
  /** Where the whole file is. */
  href?: string;
  /** What it belongs to, for those who hear the page. */
  of: string;
}

export function textOfLines(lines: Excerpt['lines']): string {
  return lines.map(({ text, cut }) => `${text}${cut ? '…' : ''}\n`).join('');
}

/** The start of a file, as text. */
export function Listing({ label, excerpt: { lines, more }, href, of }: ListingProps): JSX.Element {
  return (
    <div class="epm-listing">
      <div class="epm-label">
        {label}
        {href && (
          <a
            href={href}
            aria-label={`Download the ${label.toLowerCase()} of ${of}`}
            title="Download"
          >
            <Icon name="download" />
          </a>
        )}
      </div>
      <pre tabindex={0}>
        <code>{printable(textOfLines(lines))}</code>
        {lines.length === 0 && <em>(nothing)</em>}
        {more && <em>… and more</em>}
      </pre>
    </div>
  );
}

/** gcc's and javac's "name:12:5", a Java stack's "(name:12)", and Python's 'File "name", line 12'. */
function referencesTo(fileName: string): RegExp {
  const name = fileName.replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  return new RegExp(
    `(?<![\\w./-])${name}:(\\d+)(?::(\\d+))?|(?:"${name}"|^${name}), line (\\d+)`,
    'gm',
  );
}

interface MessagesProps {
  label: string;
  text: string;
  mainFile: string;
  /** The source's own page, where it is not in this page's editor. */
  href?: string;
}

/** A compiler's or a program's words, in which each mention of a source line leads to it. */
export function Messages({ label, text, mainFile, href }: MessagesProps): JSX.Element {
  const shown = printable(text).trimEnd();
  const parts: (string | JSX.Element)[] = [];
  let end = 0;
  for (const { 0: reference, 1: line, 2: column, 3: pythonLine, index } of mainFile
    ? shown.matchAll(referencesTo(mainFile))
    : []) {
    parts.push(
      shown.slice(end, index),
      <a
        href={href ? `${href}#L${line ?? pythonLine ?? ''}` : '#editor'}
        data-line={line ?? pythonLine}
        data-column={column}
      >
        {reference}
      </a>,
    );
    end = index + reference.length;
  }
  return (
    <div class="epm-listing">
      <div class="epm-label">{label}</div>
      <pre tabindex={0}>
        <code>{[...parts, shown.slice(end)]}</code>
      </pre>
    </div>
  );
}
