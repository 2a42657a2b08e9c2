import type { JSX } from 'preact';
import type { CredentialList, Visit } from '#libs/accounts';
import { Field, Form, RemoveButton } from '../../ui/form.js';
import { Row, Section, Time } from '../../ui/parts.js';
import { browserName } from './browser-name.js';

export function CredentialSections({
  visit,
  credentials,
  siteUrl,
}: {
  visit: Visit;
  credentials: CredentialList;
  siteUrl: string;
}): JSX.Element {
  const { session } = visit;
  const browsers = credentials.browsers.map(([id, { agent, ip, usedAt, expiresAt }]) => (
    <Row
      title={browserName(agent)}
      badge={id === session.browser && 'This browser'}
      about={
        <>
          Last signed in <Time at={usedAt} /> from {ip}. Needs a new number after{' '}
          <Time at={expiresAt} />.
        </>
      }
    >
      <RemoveButton
        what={browserName(agent)}
        action="/user/remove-browser"
        values={{ id }}
        confirm={id === session.browser ? 'This signs you out. Go on?' : undefined}
      />
    </Row>
  ));
  const ipAddresses = credentials.ipAddresses.map(([ip, { confirmedAt, usedAt }]) => (
    <Row
      title={ip}
      badge={ip === session.ip && 'Current'}
      about={
        <>
          Last signed in <Time at={usedAt} />.{' '}
          {confirmedAt && (
            <>
              Last confirmed by mail <Time at={confirmedAt} />.
            </>
          )}
        </>
      }
    >
      <RemoveButton
        what={ip}
        action="/user/remove-ip"
        values={{ ip }}
        confirm={ip === session.ip ? 'This signs you out. Go on?' : undefined}
      />
    </Row>
  ));
  const tokens = credentials.tokens.map(([hash, { label, createdAt }]) => (
    <Row
      title={label || 'Unnamed'}
      about={
        <>
          Made <Time at={createdAt} />.
        </>
      }
    >
      <RemoveButton
        what={`the token ${label}`}
        action="/user/remove-token"
        values={{ hash }}
        confirm="Whatever uses this token will stop working. Remove it?"
      />
    </Row>
  ));

  return (
    <>
      <Section
        title="Browsers"
        about="These sign in without a number. Removing one signs it out."
        rows={browsers}
      />
      <Section
        title="IP addresses"
        about={
          <>
            Where you have <a href="/user/logins">signed in</a> from. Removing one signs out the
            browsers last seen there.
          </>
        }
        rows={ipAddresses}
      />
      <Section
        title="API tokens"
        about={
          <>
            For scripts and the command line: <code>epm login {siteUrl}</code>
          </>
        }
        rows={tokens}
      >
        <Form action="/user/add-token">
          <Field
            label="What is the new token for?"
            name="label"
            placeholder="My laptop"
            maxlength={60}
            button="Make a token"
            required
          />
        </Form>
      </Section>
    </>
  );
}
