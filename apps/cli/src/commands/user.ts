import { Tokens, Users } from '#libs/accounts';
import { parseEmail, parseName } from '#libs/names';
import { Store } from '#libs/store';
import { EXIT } from '../exit-status.js';
import { settingsWith } from '../settings.js';
import { print } from '../terminal/output.js';

export async function addUser(
  uid: string,
  email: string,
  flags: { admin?: boolean },
): Promise<number> {
  const request = {
    uid: parseName(uid, 'an account'),
    email: parseEmail(email),
    admin: !!flags.admin,
  };
  await new Users(await Store.open(settingsWith().EPM_DATA)).add(request);
  print(`Added the ${request.admin ? 'administrator' : 'user'} ${uid} (${request.email}).`);
  return EXIT.success;
}

export async function issueToken(uid: string): Promise<number> {
  const name = parseName(uid, 'an account');
  print(await new Tokens(await Store.open(settingsWith().EPM_DATA)).issue(name));
  return EXIT.success;
}
