import type { JSX } from 'preact';
import type { ListEntry, OpenList } from '#libs/projects';
import { Section } from '../../ui/parts.js';
import { ProblemPicker } from '../../ui/problem-picker.js';
import { listPath } from './list-path.js';

export function Picker({ list, choices }: { list: OpenList; choices: ListEntry[] }): JSX.Element {
  const listed = new Set(list.entries.map(({ ref }) => ref));
  const left = choices.filter(({ ref }) => !listed.has(ref));
  if (left.length === 0)
    return (
      <Section title="Add problems" rows={[]} empty="There is no other problem that you can see." />
    );
  return (
    <Section title="Add problems">
      <ProblemPicker
        action={`${listPath(list)}/add`}
        choices={left.map(({ ref, project, problem, title }) => ({
          id: ref,
          problem,
          title,
          group: project ?? 'Your own problems',
        }))}
        button="Add to the list"
      />
    </Section>
  );
}
