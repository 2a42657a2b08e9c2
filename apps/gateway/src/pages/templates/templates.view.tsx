import type { JSX } from 'preact';
import type { Template } from '#libs/problems';
import { Heading, Row, Section } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

function TemplateRow({ name, label, about, program, extra, options }: Template): JSX.Element {
  const facts = [
    program && `Program: ${program}.`,
    extra && `Also reads ${extra}.`,
    options.length > 0 && `Options: ${options.join(', ')}.`,
  ];
  const description = (
    <>
      {about}
      <div class="small">{facts.filter(Boolean).join(' ')}</div>
    </>
  );
  return <Row title={<code>{name}</code>} badge={label} about={description} />;
}

export function templatesPage(templates: readonly Template[]): PageReply {
  const body = (
    <>
      <Heading title="Templates">
        Each says how one kind of file is made from another. Ask for a file in a{' '}
        <a href="/work">workspace</a>, and EPM finds the chain of templates that leads to it,
        records each step in a .mk file, and takes only the steps that are out of date.
      </Heading>
      <Section
        title="All templates"
        about="X stands for any base name, and P for the problem's name."
        rows={templates.map(TemplateRow)}
      />
    </>
  );
  return page('Templates', body);
}
