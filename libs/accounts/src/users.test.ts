import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseEmail } from '#libs/names';
import { Store } from '#libs/store';
import { directoryOf } from '../../../test/support/environment.js';
import { Tokens, Users } from './index.js';

async function open() {
  const root = await directoryOf();
  const store = await Store.open(root);
  const add = (uid, email) => new Users(store).add({ uid, email: parseEmail(email), admin: false });
  return { root, store, add };
}
const successes = async (tries) =>
  (await Promise.allSettled(tries)).filter(({ value }) => value).length;

it('makes one account of a race for a name or an address, in any letter case', async () => {
  const { add } = await open();
  expect(
    await successes([
      add('ada', 'a@example.edu'),
      add('ADA', 'b@example.edu'),
      add('ada', 'c@example.edu'),
    ]),
  ).toBe(1);
  expect(await successes([add('bob', 'x@example.edu'), add('eve', ' X@Example.edu ')])).toBe(1);
  expect(await successes([add('bob', 'y@example.edu'), add('eve', 'z@example.edu')])).toBe(1);
  await expect(add('User', 'u@example.edu')).rejects.toThrow(/taken/);
});

it("writes the manual's email file, and no token in the clear", async () => {
  const { root, store, add } = await open();
  await add('ada', "a+b/o'c@example.edu");
  expect(
    await readFile(join(root, 'admin', 'email', 'a%2Bb%2Fo%27c%40example.edu'), 'utf8'),
  ).toMatch(/^ada 0 \S+\n$/);
  const tokens = new Tokens(store);
  const token = await tokens.issue('ada');
  expect(await tokens.holder(token)).toMatchObject({ account: 'ada', admin: false });
  const [stored] = await readdir(join(root, 'admin', 'tokens'));
  expect(await tokens.holder(stored)).toBeNull();
  expect(stored + (await readFile(join(root, 'admin', 'tokens', stored)))).not.toContain(
    token.slice(4),
  );
});
