import type { Fields } from '../../http/form.js';
import { Form } from '../../ui/form.js';
import { Prompt } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

/** Fields that mean nothing to a person. */
const UNTYPED = /^(\$|(id|hash|key|next)$)/;
const LABELS = new Map([
  ['tid', 'team name'],
  ['uid', 'user name'],
  ['args', 'arguments'],
]);

/** Holds the form that was out of sequence, and sends it again if its user says so. */
export function orphanPage(action: string, pagePath: string, fields: Fields): PageReply {
  const typed = Object.entries(fields).filter(([name, value]) => !UNTYPED.test(name) && value);
  const body = (
    <Prompt icon="browser" title="This tab is out of date">
      <p>
        You have used EPM in another tab since this page was opened, or the site has restarted, so
        nothing was changed yet. Continuing does what you asked for here.
      </p>
      {typed.length > 0 && (
        <dl class="epm-typed">
          {typed.map(([name, value]) => (
            <div>
              <dt>{LABELS.get(name) ?? name.replaceAll('_', ' ')}</dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
      )}
      <Form action={action} anyTab values={fields} class="d-flex flex-wrap gap-2">
        <button class="btn btn-primary">Continue here</button>
        <a class="btn" href={pagePath}>
          Discard and go back
        </a>
      </Form>
    </Prompt>
  );
  return page('This tab is out of date', body, { width: 'card', status: 409 });
}
