import { Form } from '../../ui/form.js';
import { Prompt } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

export function supersededPage(account: string, next: string): PageReply {
  const body = (
    <Prompt icon="browser" title="You signed in somewhere else">
      <p>
        <strong>{account}</strong> has signed in from another browser, which ended this session. If
        that was not you, continue here and remove the other browser on your Account page.
      </p>
      <div class="d-flex flex-wrap gap-2">
        <Form action="/login/resume" values={{ next }}>
          <button class="btn btn-primary">Continue here</button>
        </Form>
        <form method="post" action="/login/leave" data-forgets-drafts>
          <button class="btn">Sign out</button>
        </form>
      </div>
    </Prompt>
  );
  return page('You signed in somewhere else', body, { width: 'card', status: 401 });
}
