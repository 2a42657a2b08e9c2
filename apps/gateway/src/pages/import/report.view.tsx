import type { JSX } from 'preact';
import { render } from 'preact-render-to-string';
import type { Name } from '#libs/names';
import type { Imported, ImportEvent } from '#libs/projects';
import { counted } from '#libs/text';
import { Row, Section } from '../../ui/parts.js';

const MOST_NOTES = 100;

function Notes({
  noun,
  notes,
  open,
}: {
  noun: string;
  notes: string[];
  open?: boolean;
}): JSX.Element | null {
  if (notes.length === 0) return null;
  return (
    <details open={open}>
      <summary>{counted(notes.length, noun)}</summary>
      <ul>
        {notes.slice(0, MOST_NOTES).map((note) => (
          <li>{note}</li>
        ))}
        {notes.length > MOST_NOTES && <li>And {notes.length - MOST_NOTES} more.</li>}
      </ul>
    </details>
  );
}

function ProblemRow(imported: Imported): JSX.Element {
  const { project, problem, title, version, changed, tests, warnings, skipped } = imported;
  const about = (
    <>
      {problem}, version {version}, {counted(tests, 'test')}
      <Notes noun="warning" notes={warnings} open />
      <Notes noun="skipped file" notes={skipped.map(({ path, reason }) => `${path}: ${reason}.`)} />
    </>
  );
  const link = <a href={`/problems/${project}/${problem}`}>{title}</a>;
  return (
    <Row title={link} badge={!changed && 'unchanged'} about={about}>
      {['Verify', 'Manage'].map((verb) => (
        <a
          class="btn btn-sm"
          href={`/${verb.toLowerCase()}/${project}/${problem}`}
          aria-label={`${verb} ${problem}`}
        >
          {verb}
        </a>
      ))}
    </Row>
  );
}

function rowOf(event: ImportEvent): { section: string; row: JSX.Element } {
  switch (event.kind) {
    case 'problem':
      return { section: 'Imported', row: <ProblemRow {...event} /> };
    case 'list':
      return { section: 'Imported', row: <Row title={event.name} badge="published list" /> };
    case 'warning':
      return { section: 'Warnings', row: <li>{event.text}</li> };
    case 'skipped':
      return { section: 'Skipped', row: <Row title={event.path} about={event.reason} /> };
    case 'refused':
      return { section: 'Refused', row: <Row title={event.path} about={event.refusal.message} /> };
  }
}

export function renderReport(project: Name, events: ImportEvent[]): string {
  const count = (kind: ImportEvent['kind']): number =>
    events.filter((event) => event.kind === kind).length;
  const refused = count('refused');
  const rows = events.map(rowOf);
  return render(
    <>
      <p class={`epm-callout epm-${refused > 0 ? 'warning' : 'success'} mb-4`}>
        Imported {counted(count('problem'), 'problem')} into {project}
        {refused > 0 && `, and refused ${refused}`}.
      </p>
      {['Refused', 'Imported', 'Warnings', 'Skipped'].map((title) => {
        const own = rows.filter(({ section }) => section === title).map(({ row }) => row);
        return own.length > 0 && <Section title={title} rows={own} />;
      })}
    </>,
  );
}
