import MarkdownIt from 'markdown-it';
import type { JSX } from 'preact';
import { useContext } from 'preact/hooks';
import { MAX_DESCRIPTION_LENGTH, type OpenList } from '#libs/projects';
import { Form } from '../../ui/form.js';
import { PageContext } from '../../ui/page-state.js';
import { Section } from '../../ui/parts.js';
import { listPath } from './list-path.js';

/** Raw HTML stays text. A list has no files to show, and its page has headings of its own. */
const markdown = new MarkdownIt({ html: false, linkify: true }).disable([
  'image',
  'heading',
  'lheading',
  'table',
]);

export function Description({ text }: { text: string }): JSX.Element | null {
  if (!text) return null;
  const html = markdown.render(text).replaceAll('<pre>', '<pre tabindex="0">');
  return <div class="epm-prose mb-4" dangerouslySetInnerHTML={{ __html: html }} />;
}

export function DescriptionForm({ list }: { list: OpenList }): JSX.Element {
  const action = `${listPath(list)}/describe`;
  const refused = useContext(PageContext).notice?.form;
  return (
    <Section
      title="Description"
      about="Shown above the list. Markdown's emphasis, lists and links work."
    >
      <Form action={action} values={{ revision: list.revision }}>
        <textarea
          class="form-control mb-3"
          name="description"
          rows={4}
          maxlength={MAX_DESCRIPTION_LENGTH}
          aria-label="Text of the description"
        >
          {refused?.action === action ? refused.fields.description : list.description}
        </textarea>
        <button class="btn">Save the description</button>
      </Form>
    </Section>
  );
}
