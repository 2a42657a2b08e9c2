import { Form } from '../../ui/form.js';
import { Prompt } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

export function setupPage(uid: string, key: string): PageReply {
  const body = (
    <Prompt icon="shield-check" title="Become the administrator">
      <p>
        This link makes <strong>{uid}</strong> the site's administrator, who may see and do
        everything. It works once.
      </p>
      <Form action="/setup/claim" values={{ key }}>
        <button class="btn btn-primary">Make me the administrator</button>
      </Form>
    </Prompt>
  );
  return page('Become the administrator', body, { width: 'card' });
}
