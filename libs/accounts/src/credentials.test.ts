import { appendFile, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { NO_LOCKS } from '#libs/jobs';
import { sha256 } from '#libs/names';
import { Store } from '#libs/store';
import { directoryOf } from '../../../test/support/environment.js';
import { AccountContext } from './context.js';
import { Credentials, Users } from './index.js';

async function open() {
  const root = await directoryOf();
  const store = await Store.open(root);
  for (const uid of ['ada', 'bob'])
    await new Users(store).add({ uid, email: `${uid}@example.edu`, admin: false });
  const context = Object.assign(new AccountContext(store, {}), { locks: NO_LOCKS });
  return { users: join(root, 'admin', 'users'), store, credentials: new Credentials(context) };
}

it("lists a user's own sign-ins to every account, the newest first, from logs of any length", async () => {
  const { users, store, credentials } = await open();
  const old = '2020-08-02T10:00:00EDT ada@example.edu 192.0.2.1 Firefox/79.0\n';
  await appendFile(
    join(users, 'ada', 'ada.login'),
    `${old.repeat(2000)}2020-08-03T10:00:00EDT a\n`,
  );
  await store.users.setTies('ada', 'guest', ['bob']);
  for (const uid of ['ada', 'bob']) {
    const login = { email: `${uid}@example.edu`, ip: '192.0.2.2', agent: 'Mozilla (X11) Chrome' };
    await store.accountLogs.addLogin({ kind: 'user', name: 'bob' }, uid, login);
  }
  expect(await credentials.logins('ada', 2)).toMatchObject([
    { account: 'bob', email: 'ada@example.edu', ip: '192.0.2.2', browser: 'Mozilla;Chrome' },
    { account: 'ada', time: new Date('2020-08-02T14:00:00Z') },
  ]);
});

it('logs the removal of a token, once', async () => {
  const { users, credentials } = await open();
  const hash = sha256(await credentials.addToken('ada', 'laptop'));
  for (const uid of ['bob', 'ada', 'ada']) await credentials.removeToken(uid, hash);
  const log = await readFile(join(users, 'ada', '+actions+'), 'utf8');
  expect(log.match(/\S+-token/g)).toEqual(['add-token', 'remove-token']);
});
