import type { AccountLogin } from '#libs/accounts';
import { Back } from '../../ui/navigation.js';
import { Heading, Row, Section, Time } from '../../ui/parts.js';
import { page, type PageReply } from '../../ui/reply.js';
import { browserName } from '../user/browser-name.js';

export function loginsPage(uid: string, logins: AccountLogin[]): PageReply {
  const rows = logins.map(({ time, account, browser, ip, email }) => (
    <Row
      title={<Time at={time.toISOString()} />}
      badge={account !== uid && `As ${account}`}
      about={`${browserName(browser)} at ${ip}, with ${email}`}
    />
  ));
  const body = (
    <>
      <Back href="/user" label="Account" />
      <Heading title="Your sign-ins">
        If one of these was not you, remove its browser on <a href="/user">your account</a>.
      </Heading>
      <Section
        title="Newest first"
        about="A browser signs in again by itself each day, and when its IP address changes."
        rows={rows}
        empty="None is recorded."
      />
    </>
  );
  return page('Your sign-ins', body);
}
