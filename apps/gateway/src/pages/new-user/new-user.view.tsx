import { Field, Form, ProfileFields } from '../../ui/form.js';
import { Prompt } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

function suggestedName(email: string): string {
  const name = email
    .replace(/[+@].*/, '')
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 32);
  return name.replace(/^[^a-z]+|-$/g, '');
}

export function newUserPage(email: string): PageReply {
  const body = (
    <Prompt title="Welcome to EPM">
      <p class="text-secondary">
        <strong>{email}</strong> is confirmed. Choose a name, and you are in.
      </p>
      <Form action="/user/new/create">
        <Field
          label="User name"
          name="uid"
          value={suggestedName(email)}
          hint="Letters, digits, dashes and underscores. Others see it, and it cannot be changed."
          maxlength={64}
          autocomplete="username"
          verbatim
          required
          autofocus
        />
        <ProfileFields nameLabel="Full name" />
        <button class="btn btn-primary w-100">Create my account</button>
      </Form>
      <Form action="/login/leave" class="mt-3">
        <button class="btn btn-link px-0">Use another address</button>
      </Form>
    </Prompt>
  );
  return page('Welcome', body, { width: 'card' });
}
