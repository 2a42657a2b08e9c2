import type { JSX } from 'preact';
import { addressRefused, type AwaitedNumber } from '#libs/accounts';
import { randomId } from '#libs/names';
import { Field, Form, NumberField } from '../../ui/form.js';
import { Prompt } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';

export function Motd({ html }: { html: string }): JSX.Element | null {
  if (!html) return null;
  return (
    <aside
      class="card card-body epm-prose mb-4"
      aria-label="Message of the day"
      dangerouslySetInnerHTML={{ __html: html }}
    />
  );
}

export function loginPage(motd: string, isSetup: boolean): PageReply {
  const body = (
    <>
      <Motd html={motd} />
      <Prompt title={isSetup ? 'Sign in to become the administrator' : 'Sign in'}>
        <p class="text-secondary">
          There is no password: we mail you a number. If you are new here, this also makes your
          account.
        </p>
        <Form action="/login/send" values={{ nonce: randomId() }}>
          <Field
            label="Email address"
            name="name"
            inputmode="email"
            autocomplete="email"
            placeholder="you@example.edu"
            verbatim
            required
            autofocus
          />
          <button class="btn btn-primary w-100">Mail me a number</button>
        </Form>
      </Prompt>
      <p class="text-secondary text-center mt-3">
        For a team, or as someone's guest, put that name first: <code>name:you@example.edu</code>
      </p>
    </>
  );
  return page('Sign in', body, { width: 'card' });
}

const TITLES: Record<AwaitedNumber['mail'], string> = {
  sent: 'Check your mail',
  waiting: 'Your mail is delayed',
  refused: 'Check your address',
};

function Whereabouts({
  email,
  mail,
  mailIsOff,
}: AwaitedNumber & { mailIsOff: boolean }): JSX.Element {
  if (mail === 'refused')
    return <p class="epm-callout epm-danger text-break">{addressRefused(email)}</p>;
  if (mail === 'waiting') {
    return (
      <p>
        Trouble at this site has delayed the mail to <strong>{email}</strong>. We keep trying for 15
        minutes, so you need not ask again. Enter the number here when it arrives.
      </p>
    );
  }
  return mailIsOff ? (
    <p>
      This site has no mail server yet. The number for <strong>{email}</strong> is in the console
      where EPM runs.
    </p>
  ) : (
    <p>
      We sent a number to <strong>{email}</strong>. It can take a minute, and may land among your
      junk mail.
    </p>
  );
}

export function confirmPage(awaited: AwaitedNumber, mailIsOff: boolean): PageReply {
  const { email, team, mail } = awaited;
  const body = (
    <Prompt icon="mail" title={TITLES[mail]}>
      <Whereabouts {...awaited} mailIsOff={mailIsOff} />
      {mail !== 'refused' && (
        <Form action="/login/confirm">
          <NumberField />
          <button class="btn btn-primary w-100">Sign in</button>
        </Form>
      )}
      <div class="d-flex flex-wrap justify-content-between mt-3">
        <Form
          action="/login/send"
          values={{ nonce: randomId(), name: team ? `${team}:${email}` : email }}
        >
          <button class="btn btn-link px-0">Send a new number</button>
        </Form>
        <Form action="/login/cancel">
          <button class="btn btn-link px-0">Use another address</button>
        </Form>
      </div>
    </Prompt>
  );
  return page(TITLES[mail], body, { width: 'card' });
}
