import { createInterface } from 'node:readline';
import { Refusal } from '#libs/errors';
import { printable } from '#libs/text';
import { ApiClient } from '../client/api-client.js';
import { saveLogin, siteUrl } from '../client/saved-login.js';
import { EXIT } from '../exit-status.js';
import { print, tell } from '../terminal/output.js';

/** With no output stream, a terminal does not echo what is typed. */
async function readToken(): Promise<string> {
  const terminal = process.stdin.isTTY;
  if (terminal) process.stderr.write('API token (not shown): ');
  const lines = createInterface({ input: process.stdin, terminal });
  try {
    for await (const line of lines) if (line.trim()) return line.trim();
    throw new Refusal('invalid', 'No API token was given. "epm token UID" prints one.');
  } finally {
    lines.close();
    if (terminal) tell('');
  }
}

export async function login(address: string): Promise<number> {
  const candidate = { url: siteUrl(address), token: await readToken() };
  const { account } = await new ApiClient(candidate).account();
  await saveLogin(candidate);
  print(printable(`Signed in to ${candidate.url} as ${account}.`));
  return EXIT.success;
}
